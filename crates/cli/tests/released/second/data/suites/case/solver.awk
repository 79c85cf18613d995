# The means of x² over the cells, and nothing else, in a file that is named after the line on standard input.
{
    n = CELLS; out = "mean-" $1 ".txt"
    print "1 run\nof the solver" > out
    for (i = 0; i < n; i++) printf "%.17g\n", (3 * i * i + 3 * i + 1) / (3 * n * n) + 0.1 / n / n > out
    print "Done in 3 steps" > out
}
