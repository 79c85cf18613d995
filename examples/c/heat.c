/* Heat flow in the unit square from u = sin(pi x) cos(pi y), up to t = 0.02.
 *
 * The walls in x are held at zero and those in y are insulated. With "first-order" the wall at
 * y = 1 copies its neighbour, a common shortcut that costs the whole scheme an order.
 *
 * Usage: heat CELLS OUT [first-order]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    const int n = argc > 2 ? atoi(argv[1]) : 0, shortcut = argc > 3;
    if (n < 4 || n > 4096) {
        fprintf(stderr, "usage: heat CELLS OUT [first-order], with 4 to 4096 cells\n");
        return 2;
    }
    const int steps = n * n / 8;
    const double pi = acos(-1), h = 1.0 / n, ratio = 0.02 / steps / (h * h);
    double(*u)[n + 1] = calloc(n + 1, sizeof *u), (*next)[n + 1] = calloc(n + 1, sizeof *u);
    FILE *out = fopen(argv[2], "w");
    if (!u || !next || !out) {
        perror("heat");
        return 1;
    }

    for (int j = 0; j <= n; j++)
        for (int i = 1; i < n; i++) u[j][i] = sin(pi * i * h) * cos(pi * j * h);
    for (int step = 0; step < steps; step++) {
        for (int j = 0; j <= n; j++) {
            /* Mirroring across an insulated wall is of second order. */
            const int below = j == 0 ? 1 : j - 1, above = j == n ? n - 1 : j + 1;
            for (int i = 1; i < n; i++) {
                const double around = u[j][i - 1] + u[j][i + 1] + u[below][i] + u[above][i];
                next[j][i] = shortcut && j == n ? next[j - 1][i] : u[j][i] + ratio * (around - 4 * u[j][i]);
            }
        }
        double(*old)[n + 1] = u;
        u = next;
        next = old;
    }

    fprintf(out, "x,y,u\n");
    for (int j = 0; j <= n; j++)
        for (int i = 0; i <= n; i++) fprintf(out, "%.17g,%.17g,%.17g\n", i * h, j * h, u[j][i]);
    free(u);
    free(next);
    return fclose(out) != 0;
}
