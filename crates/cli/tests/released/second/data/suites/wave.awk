# u and v at `steps` + 1 times up to 1, with errors of second order at every one of them. w is zero.
BEGIN {
    print "t,x,u,v,w" > out
    for (k = 0; k <= steps; k++) for (i = 0; i <= n; i++) {
        t = k / steps; x = i / n
        printf "%.17g,%.17g,%.17g,%.17g,0\n", t, x, sin(x - t) + (1 + t) * cos(x) / n / n, 100 * exp(x) + (2 + t) / n / n > out
    }
}
