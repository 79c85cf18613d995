/* Evolves axisymmetric data with the BSSN code that generate.py has NRPy write.
 *
 * usage: bssn RHOS ZS HALF_WIDTH RHO_WIDTH Z_WIDTH FOCUS MIRRORED INTERVAL COUNT
 *
 * The first seven are the `Grid` of bssn.py. It talks in raw doubles, and counts the ghost cells in:
 *   1. it writes the numbers of cells in rho and in z, then their rho, then their z;
 *   2. it reads the lapse, gxx to gzz and kxx to kzz at the points (0, ±rho, z), in the shape (2, z, rho, 13);
 *   3. now and after each of COUNT intervals it writes the fields of WRITTEN, in the shape (14, z, rho).
 * If MIRRORED is 1 the data must be symmetric about z = 0, and only the upper half is evolved.
 */

#include "BHaH_defines.h"
#include "BHaH_function_prototypes.h"

/* W = det^(-1/6), the trace of K, and in the unit vectors of rho, phi and z the conformal metric less one and A_ij. */
static const int WRITTEN[] = {CFGF,    TRKGF,   HDD00GF, HDD01GF, HDD02GF, HDD11GF, HDD12GF,
                              HDD22GF, ADD00GF, ADD01GF, ADD02GF, ADD11GF, ADD12GF, ADD22GF};

enum { READ = 13 };

/* The grid's two values of phi are ±pi/2, so all its cells lie in the plane x = 0. */
struct plane {
  int rhos, zs;
  double *rho, *z, *values;
};

static void fail(const char *why) {
  fprintf(stderr, "bssn: %s\n", why);
  exit(2);
}

static double *doubles(size_t count) {
  double *values = calloc(count, sizeof(double));
  if (!values) fail("out of memory");
  return values;
}

static void send(const double *values, size_t count) {
  if (fwrite(values, sizeof(double), count, stdout) != count || fflush(stdout)) fail("cannot write");
}

static struct plane ask_for_data(const griddata_struct *grid) {
  struct plane plane = {.rhos = grid->params.Nxx_plus_2NGHOSTS0, .zs = grid->params.Nxx_plus_2NGHOSTS2};
  plane.rho = doubles(plane.rhos);
  plane.z = doubles(plane.zs);
  for (int k = 0; k < plane.zs; k++) {
    for (int i = 0; i < plane.rhos; i++) {
      double at[3];
      xx_to_Cart(&grid->params, (double[]){grid->xx[0][i], M_PI / 2, grid->xx[2][k]}, at);
      plane.rho[i] = at[1];
      plane.z[k] = at[2];
    }
  }
  send((double[]){plane.rhos, plane.zs}, 2);
  send(plane.rho, plane.rhos);
  send(plane.z, plane.zs);

  size_t size = (size_t)2 * plane.zs * plane.rhos * READ;
  plane.values = doubles(size);
  if (fread(plane.values, sizeof(double), size, stdin) != size) fail("the data end early");
  return plane;
}

static int index_of(double wanted, const double *values, int count) {
  int low = 0, high = count - 1;
  while (low < high) {
    int middle = (low + high) / 2;
    if (values[middle] < wanted - 1e-9) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (fabs(values[low] - wanted) > 1e-9) fail("NRPy asked for a point that is not a cell");
  return low;
}

/* The data at one cell, with no shift. */
static void look_up(const commondata_struct *common, const params_struct *params, const REAL at[3],
                    const ID_persist_struct *persistent, initial_data_struct *data) {
  const struct plane *plane = persistent->plane;
  if (fabs(at[0]) > 1e-9) fail("NRPy asked for a point off the plane");
  size_t row = (at[1] < 0) * plane->zs + index_of(at[2], plane->z, plane->zs);
  const double *values = plane->values + READ * (row * plane->rhos + index_of(fabs(at[1]), plane->rho, plane->rhos));
  *data = (initial_data_struct){0};
  double *fields[READ] = {
      &data->alpha,
      &data->gammaSphorCartDD00, &data->gammaSphorCartDD01, &data->gammaSphorCartDD02,
      &data->gammaSphorCartDD11, &data->gammaSphorCartDD12, &data->gammaSphorCartDD22,
      &data->KSphorCartDD00,     &data->KSphorCartDD01,     &data->KSphorCartDD02,
      &data->KSphorCartDD11,     &data->KSphorCartDD12,     &data->KSphorCartDD22,
  };
  for (int field = 0; field < READ; field++) *fields[field] = values[field];
}

/* Lay out the grid that NRPy knows, with both sides of the axis and ghost cells in phi. */
static void lay_out(commondata_struct *common, griddata_struct *grid, char **words) {
  params_struct *params = &grid->params;
  common->NUMGRIDS = 1;
  params->CoordSystem_hash = SINHCYLINDRICAL;
  params->grid_physical_size = atof(words[3]);
  params->SINHWRHO = atof(words[4]);
  params->SINHWZ = atof(words[5]);
  params->FOCUS = atof(words[6]);
  numerical_grid_params_Nxx_dxx_xx(common, params, grid->xx, (int[]){atoi(words[1]), 2, atoi(words[2])}, true);
  bcstruct_set_up(common, params, grid->xx, &grid->bcstruct);
  common->dt = INFINITY;
  cfl_limited_timestep(common, params, grid->xx);
}

static void read_data(commondata_struct *common, griddata_struct *grid) {
  const params_struct *params = &grid->params;
  MoL_gridfunctions_struct *fields = &grid->gridfuncs;
  size_t cells = (size_t)params->Nxx_plus_2NGHOSTS0 * params->Nxx_plus_2NGHOSTS1 * params->Nxx_plus_2NGHOSTS2;
  fields->y_n_gfs = doubles(cells * NUM_EVOL_GFS);
  fields->auxevol_gfs = doubles(cells * NUM_AUXEVOL_GFS);

  struct plane plane = ask_for_data(grid);
  initial_data_reader__convert_ADM_Cartesian_to_BSSN(common, params, (const REAL *restrict *)grid->xx, &grid->bcstruct,
                                                     fields, &(ID_persist_struct){&plane}, look_up);
  apply_bcs_outerextrap_and_inner(common, params, &grid->bcstruct, fields->y_n_gfs);
  free(plane.rho);
  free(plane.z);
  free(plane.values);
}

/* Keep one value of phi, since the other nine repeat it, and drop the lowest rows in z. */
static void keep_one_plane(griddata_struct *grid, int dropped) {
  params_struct whole = grid->params, *flat = &grid->params;
  flat->Nxx_plus_2NGHOSTS1 = 1;
  flat->Nxx_plus_2NGHOSTS2 -= dropped;
  flat->Nxx2 -= dropped;
  grid->xx[2] += dropped;

  int rhos = flat->Nxx_plus_2NGHOSTS0, zs = flat->Nxx_plus_2NGHOSTS2;
  double *kept = doubles((size_t)rhos * zs * NUM_EVOL_GFS), *all = grid->gridfuncs.y_n_gfs;
  for (int field = 0; field < NUM_EVOL_GFS; field++) {
    for (int k = 0; k < zs; k++) {
      memcpy(&kept[IDX4P(flat, field, 0, 0, k)], &all[IDX4P((&whole), field, 0, NGHOSTS, k + dropped)], rhos * sizeof *all);
    }
  }
  grid->gridfuncs.y_n_gfs = kept;
  free(all);
}

/* Of NRPy's cells on the outer boundary, keep those of that plane. */
static void keep_outer_cells(bc_struct *boundary, int dropped) {
  for (int list = 0; list < 3 * NGHOSTS; list++) {
    outerpt_bc_struct *cells = boundary->pure_outer_bc_array[list];
    int *count = &boundary->bc_info.num_pure_outer_boundary_points[list / 3][list % 3], kept = 0;
    for (int index = 0; index < *count; index++) {
      outerpt_bc_struct cell = cells[index];
      if (cell.i1 != NGHOSTS || (dropped && cell.i2 < dropped + NGHOSTS)) continue;
      cell.i1 = 0;
      cell.i2 -= dropped;
      cells[kept++] = cell;
    }
    *count = kept;
  }
}

/* The ghost cell at (i, k) as the image of a cell across the axis, across z = 0, or both. */
static innerpt_bc_struct image(int rhos, int i, int k, bool across, bool below) {
  int8_t rho = across ? -1 : 1, phi = rho, z = below ? -1 : 1;
  return (innerpt_bc_struct){
      .dstpt = i + rhos * k,
      .srcpt = (across ? 2 * NGHOSTS - 1 - i : i) + rhos * (below ? 2 * NGHOSTS - 1 - k : k),
      /* Of a scalar, of a vector's three components, and of a symmetric tensor's six. */
      .parity = {1, rho, phi, z, 1, rho * phi, rho * z, 1, phi * z, 1},
  };
}

/* The new list is shorter than NRPy's, and takes its place. */
static void list_images(griddata_struct *grid, bool mirrored) {
  int rhos = grid->params.Nxx_plus_2NGHOSTS0, count = 0;
  for (int k = 0; k < grid->params.Nxx_plus_2NGHOSTS2; k++) {
    for (int i = 0; i < rhos; i++) {
      bool across = i < NGHOSTS, below = mirrored && k < NGHOSTS;
      if (across || below) grid->bcstruct.inner_bc_array[count++] = image(rhos, i, k, across, below);
    }
  }
  grid->bcstruct.bc_info.num_inner_boundary_points = count;
}

static void prepare_to_step(commondata_struct *common, griddata_struct *grid) {
  const params_struct *params = &grid->params;
  static rfm_struct reference;
  grid->rfmstruct = &reference;
  rfm_precompute_malloc(common, params, &reference);
  rfm_precompute_defines(common, params, &reference, grid->xx);
  MoL_malloc_intermediate_stage_gfs(common, params, &grid->gridfuncs);
  enforce_detgbar_equals_detghat_trAzero(params, &reference, grid->gridfuncs.y_n_gfs, grid->gridfuncs.auxevol_gfs);
}

/* Write every row of the whole grid. One that was dropped is the image of one that was kept. */
static void send_slice(const griddata_struct *grid, int dropped) {
  const params_struct *params = &grid->params;
  int rhos = params->Nxx_plus_2NGHOSTS0, zs = params->Nxx_plus_2NGHOSTS2;
  double *values = doubles((size_t)rhos * (dropped + zs));
  for (size_t field = 0; field < sizeof WRITTEN / sizeof *WRITTEN; field++) {
    const double *kept = &grid->gridfuncs.y_n_gfs[IDX4P(params, WRITTEN[field], 0, 0, 0)];
    for (int k = -dropped; k < zs; k++) {
      innerpt_bc_struct row = image(rhos, 0, k, false, k < 0);
      int sign = row.parity[evol_gf_parity[WRITTEN[field]]];
      for (int i = 0; i < rhos; i++) values[i + rhos * (dropped + k)] = sign * kept[row.srcpt + i];
    }
    send(values, (size_t)rhos * (dropped + zs));
  }
  free(values);
}

int main(int count, char **words) {
  if (count != 10) fail("usage: bssn RHOS ZS HALF_WIDTH RHO_WIDTH Z_WIDTH FOCUS MIRRORED INTERVAL COUNT");
  bool mirrored = atoi(words[7]);
  double interval = atof(words[8]);
  int intervals = atoi(words[9]);

  static commondata_struct common;
  static griddata_struct grids[MAXNUMGRIDS];
  commondata_struct_set_to_default(&common);
  params_struct_set_to_default(&common, grids);
  lay_out(&common, grids, words);
  if (mirrored && grids->params.Nxx2 % 2) fail("a mirrored grid needs an even number of cells in z");
  read_data(&common, grids);

  int dropped = mirrored ? grids->params.Nxx2 / 2 : 0;
  keep_one_plane(grids, dropped);
  keep_outer_cells(&grids->bcstruct, dropped);
  list_images(grids, mirrored);
  prepare_to_step(&common, grids);

  /* A whole number of steps fills an interval. */
  int steps = (int)ceil(interval / common.dt);
  common.dt = interval / steps;
  send_slice(grids, dropped);
  for (int done = 0; done < intervals; done++) {
    for (int step = 0; step < steps; step++) MoL_step_forward_in_time(&common, grids);
    send_slice(grids, dropped);
  }
  return 0;
}
