/* One search for an apparent horizon by BHaHAHA, in data on a spherical shell of cells.
 *
 * usage: bhahaha N_R N_THETA N_PHI FIRST_RADIUS SPACING GUESS TOLERANCE < DATA
 *
 * DATA are doubles of shape (12, N_PHI, N_THETA, N_R): gxx to gzz, then kxx to kzz. The search starts from the sphere of
 * radius GUESS, and ends when the root mean square of the expansion, times GUESS, is below TOLERANCE.
 *
 * Prints the area, the centroid and the least and greatest distance from it. If the search fails it prints BHaHAHA's
 * reason instead, and exits with status 1.
 */

#include <stdio.h>
#include <stdlib.h>

#include "BHaHAHA.h"

enum { COARSEST_THETA = 8, LEAST_PHI = 8 };

static double *doubles(size_t count) {
  double *values = calloc(count, sizeof(double));
  if (!values) {
    fputs("out of memory\n", stderr);
    exit(2);
  }
  return values;
}

/* The angular grids double up to that of the data. */
static void set_grids(bhahaha_params_and_data_struct *search, int thetas, int phis) {
  int halvings = 0;
  while (thetas >> halvings > COARSEST_THETA) halvings++;
  search->num_resolutions_multigrid = halvings + 1;
  for (int grid = 0; grid <= halvings; grid++) {
    int halved = phis >> (halvings - grid);
    search->Ntheta_array_multigrid[grid] = thetas >> (halvings - grid);
    search->Nphi_array_multigrid[grid] = halved > LEAST_PHI ? halved : LEAST_PHI;
  }
}

/* BHaHAHA starts from the horizons that it found before, so the guess poses as the only one of those. */
static void set_guess(bhahaha_params_and_data_struct *search, size_t directions, double radius) {
  search->prev_horizon_m1 = doubles(directions);
  search->prev_horizon_m2 = doubles(directions);
  search->prev_horizon_m3 = doubles(directions);
  for (size_t index = 0; index < directions; index++) search->prev_horizon_m1[index] = radius;
  search->t_m1 = 0;
  search->t_m2 = search->t_m3 = -1;
}

int main(int count, char **words) {
  if (count != 8) {
    fputs("usage: bhahaha N_R N_THETA N_PHI FIRST_RADIUS SPACING GUESS TOLERANCE < DATA\n", stderr);
    return 2;
  }
  int radii = atoi(words[1]), thetas = atoi(words[2]), phis = atoi(words[3]);
  double first = atof(words[4]), spacing = atof(words[5]), guess = atof(words[6]), tolerance = atof(words[7]);
  size_t directions = (size_t)thetas * phis, size = NUM_EXT_INPUT_CARTESIAN_GFS * directions * radii;

  bhahaha_params_and_data_struct search = {
      .input_metric_data = doubles(size),
      .Nr_external_input = radii,
      .r_min_external_input = first + (BHAHAHA_NGHOSTS - 0.5) * spacing,
      .dr_external_input = spacing,
      /* Its recommended 1.05 is unstable in our coordinates. */
      .cfl_factor = 0.5,
      .M_scale = guess,
      .eta_damping_times_M = 1.6,
      .max_iterations = 40000,
      .Theta_L2_times_M_tolerance = tolerance,
      .Theta_Linf_times_M_tolerance = 100 * tolerance,
      .which_horizon = 1,
      .num_horizons = 1,
  };
  if (fread(search.input_metric_data, sizeof(double), size, stdin) != size) {
    fputs("the data end early\n", stderr);
    return 2;
  }
  set_grids(&search, thetas, phis);
  set_guess(&search, directions, guess);

  bhahaha_diagnostics_struct found = {0};
  int status = bah_find_horizon(&search, &found);
  if (status != BHAHAHA_SUCCESS) {
    puts(bah_error_message(status));
    return 1;
  }
  printf("%.17g %.17g %.17g %.17g %.17g %.17g\n", found.area, found.x_centroid_wrt_coord_origin,
         found.y_centroid_wrt_coord_origin, found.z_centroid_wrt_coord_origin, found.min_coord_radius_wrt_centroid,
         found.max_coord_radius_wrt_centroid);
  return 0;
}
