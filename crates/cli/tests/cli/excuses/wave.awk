# Lax-Wendroff for u_t + u_x = 0 on a circle, with five snapshots:  awk -v n=CELLS -v fault=NAME -f wave.awk
function snapshot(t,    i, value) {
    for (i = 0; i < n; i++) {
        value = fault == "unfilled" && t == 0.25 ? 0 : u[i]
        other = fault == "volts" ? 1e-19 * n * n * (i % 2) : fault == "noise" ? 1e-17 * (rand() - 0.5) : 1
        printf "%.17g,%.17g,%.17g,%.17g\n", t, i / n, value, other
    }
}
BEGIN {
    srand(n); direction = fault == "backward" ? -1 : 1
    # Upwinding is first order. With a step of its own on each rung, the rungs share only the initial data.
    c = fault == "own-steps" ? 0.5 - 0.37 / n : 0.5; damping = fault == "own-steps" || fault == "capped" ? c : c * c
    steps = fault == "capped" ? 20 : fault == "gives-up" ? n / 2 : fault == "own-steps" ? int(n / c) + 1 : 2 * n
    for (i = 0; i < n; i++) u[i] = sin(8 * atan2(1, 1) * i / n)
    print "t,x,u,v"
    for (k = 0; k <= steps; k++) {
        wanted = fault == "capped" ? k == steps : fault == "own-steps" || k % (n / 2) == 0
        if (wanted && !(fault == "unfilled" && k == 0)) snapshot(direction < 0 ? 1 - c * k / n : c * k / n)
        for (i = 0; i < n; i++) {
            left = u[(i + n - 1) % n]; right = u[(i + 1) % n]
            next_u[i] = u[i] - direction * c * (right - left) / 2 + damping * (right - 2 * u[i] + left) / 2
        }
        for (i = 0; i < n; i++) u[i] = next_u[i]
    }
}
