# exp(x + y) at the corners of triangles.
BEGIN {
    points = (n + 1) * (n + 1)
    print "# vtk DataFile Version 3.0\nmesh\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS", points, "double"
    for (j = 0; j <= n; j++) for (i = 0; i <= n; i++) print i / n, j / n, 0
    print "CELLS", 2 * n * n, 8 * n * n
    for (j = 0; j < n; j++) for (i = 0; i < n; i++) {
        a = j * (n + 1) + i
        print 3, a, a + 1, a + n + 2 "\n" 3, a, a + n + 2, a + n + 1
    }
    print "CELL_TYPES", 2 * n * n
    for (k = 0; k < 2 * n * n; k++) print 5
    print "POINT_DATA", points "\nSCALARS u double 1\nLOOKUP_TABLE default"
    for (j = 0; j <= n; j++) for (i = 0; i <= n; i++) printf "%.17g\n", exp((i + j) / n)
}
