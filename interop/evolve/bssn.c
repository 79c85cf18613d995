/* Evolves axisymmetric data with the BSSN code that generate.py has NRPy write.
 *
 * usage: bssn REFINEMENT INTERVAL COUNT
 *
 * It talks in raw doubles, and counts the ghost cells in:
 *   1. it writes the numbers of cells in rho and in z, then their rho, then their z;
 *   2. it reads the lapse, gxx to gzz and kxx to kzz at the points (0, ±rho, z), in the shape (2, z, rho, 13);
 *   3. now and after each of COUNT intervals it writes the fields of WRITTEN, in the shape (14, z, rho).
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
  for (int index = 0; index < count; index++) {
    if (fabs(values[index] - wanted) < 1e-9) return index;
  }
  fail("NRPy asked for a point that is not a cell");
  return -1;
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

static void start(commondata_struct *common, griddata_struct *grid) {
  const params_struct *params = &grid->params;
  MoL_gridfunctions_struct *fields = &grid->gridfuncs;
  size_t cells = (size_t)params->Nxx_plus_2NGHOSTS0 * params->Nxx_plus_2NGHOSTS1 * params->Nxx_plus_2NGHOSTS2;
  fields->y_n_gfs = doubles(cells * NUM_EVOL_GFS);
  fields->auxevol_gfs = doubles(cells * NUM_AUXEVOL_GFS);
  MoL_malloc_intermediate_stage_gfs(common, params, fields);

  struct plane plane = ask_for_data(grid);
  initial_data_reader__convert_ADM_Cartesian_to_BSSN(common, params, (const REAL *restrict *)grid->xx, &grid->bcstruct,
                                                     fields, &(ID_persist_struct){&plane}, look_up);
  apply_bcs_outerextrap_and_inner(common, params, &grid->bcstruct, fields->y_n_gfs);
  enforce_detgbar_equals_detghat_trAzero(params, grid->rfmstruct, fields->y_n_gfs, fields->auxevol_gfs);
  free(plane.rho);
  free(plane.z);
  free(plane.values);
}

static void send_slice(const griddata_struct *grid) {
  const params_struct *params = &grid->params;
  for (size_t field = 0; field < sizeof WRITTEN / sizeof *WRITTEN; field++) {
    for (int k = 0; k < params->Nxx_plus_2NGHOSTS2; k++) {
      send(&grid->gridfuncs.y_n_gfs[IDX4P(params, WRITTEN[field], 0, NGHOSTS, k)], params->Nxx_plus_2NGHOSTS0);
    }
  }
}

int main(int count, char **words) {
  if (count != 4) fail("usage: bssn REFINEMENT INTERVAL COUNT");
  double interval = atof(words[2]);
  int intervals = atoi(words[3]);

  static commondata_struct common;
  static griddata_struct grids[MAXNUMGRIDS];
  commondata_struct_set_to_default(&common);
  common.convergence_factor = atof(words[1]);
  params_struct_set_to_default(&common, grids);
  numerical_grids_and_timestep(&common, grids, true);
  /* A whole number of steps fills an interval. */
  int steps = (int)ceil(interval / common.dt);
  common.dt = interval / steps;

  start(&common, grids);
  send_slice(grids);
  for (int done = 0; done < intervals; done++) {
    for (int step = 0; step < steps; step++) MoL_step_forward_in_time(&common, grids);
    send_slice(grids);
  }
  return 0;
}
