/* Bowen-York data of two punctures at x = ±OFFSET, by TwoPunctures: one solve, or its values at many points.
 *
 * usage: two_punctures solve    N_A N_B N_PHI OFFSET PLUS MINUS > SOLUTION
 *        two_punctures evaluate N_A N_B N_PHI OFFSET PLUS MINUS < SERIES POINTS > VALUES
 *
 * PLUS and MINUS are seven numbers each: the bare mass, the momentum and the spin. All input and output is doubles.
 * SOLUTION is the largest residual at the collocation points, the ADM energy, the ADM mass of each puncture, and the
 * spectral SERIES. POINTS are x, y, z of each, and VALUES are gxx to gzz and then kxx to kzz of each.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "TP_utilities.h"

void TP_solve(ID_persist_struct *binary);

static int terms(const ID_persist_struct *binary) {
  return binary->npoints_A * binary->npoints_B * binary->npoints_phi;
}

static void read_puncture(char **words, double *mass, double momentum[3], double spin[3]) {
  *mass = atof(words[0]);
  for (int axis = 0; axis < 3; axis++) {
    momentum[axis] = atof(words[1 + axis]);
    spin[axis] = atof(words[4 + axis]);
  }
}

/* TwoPunctures does not say whether Newton's method converged. A residual that is not a number stays so. */
static double largest_residual(const ID_persist_struct *binary) {
  int count = terms(binary);
  double *residuals = dvector(0, count - 1), largest = 0;
  derivs scratch;
  allocate_derivs(&scratch, count);
  F_of_v(*binary, 1, binary->npoints_A, binary->npoints_B, binary->npoints_phi, binary->v, residuals, scratch);
  for (int index = 0; index < count; index++) {
    if (isnan(residuals[index]) || fabs(residuals[index]) > largest) largest = fabs(residuals[index]);
  }
  free_derivs(&scratch, count);
  free_dvector(residuals, 0, count - 1);
  return largest;
}

static int solve(ID_persist_struct *binary) {
  TP_solve(binary);
  double figures[] = {largest_residual(binary), binary->E, binary->mp_adm, binary->mm_adm};
  fwrite(figures, sizeof figures, 1, stdout);
  fwrite(binary->cf_v.d0, sizeof(double), terms(binary), stdout);
  return 0;
}

static double conformal_factor(const ID_persist_struct *binary, const double at[3]) {
  double across = hypot(at[1], at[2]);
  double correction = PunctIntPolAtArbitPositionFast(*binary, 0, 1, binary->npoints_A, binary->npoints_B,
                                                     binary->npoints_phi, binary->cf_v, at[0], at[1], at[2]);
  return 1 + correction + 0.5 * binary->par_m_plus / hypot(at[0] - binary->par_b, across) +
         0.5 * binary->par_m_minus / hypot(at[0] + binary->par_b, across);
}

static int evaluate(ID_persist_struct *binary) {
  size_t count = terms(binary);
  allocate_derivs(&binary->cf_v, count);
  if (fread(binary->cf_v.d0, sizeof(double), count, stdin) != count) {
    fputs("the series ends early\n", stderr);
    return 2;
  }
  double at[3];
  while (fread(at, sizeof at, 1, stdin) == 1) {
    double psi = conformal_factor(binary, at), square = psi * psi, bowen_york[3][3], values[2][6];
    BY_Aijofxyz(*binary, at[0], at[1], at[2], bowen_york);
    for (int row = 0, component = 0; row < 3; row++) {
      for (int column = row; column < 3; column++, component++) {
        values[0][component] = row == column ? square * square : 0;
        values[1][component] = bowen_york[row][column] / square;
      }
    }
    fwrite(values, sizeof values, 1, stdout);
  }
  return 0;
}

int main(int count, char **words) {
  if (count != 20 || (strcmp(words[1], "solve") != 0 && strcmp(words[1], "evaluate") != 0)) {
    fputs("usage: two_punctures solve|evaluate N_A N_B N_PHI OFFSET PLUS MINUS\n", stderr);
    return 2;
  }
  ID_persist_struct binary = {
      .give_bare_mass = true,
      .npoints_A = atoi(words[2]),
      .npoints_B = atoi(words[3]),
      .npoints_phi = atoi(words[4]),
      .par_b = atof(words[5]),
      .Newton_maxit = 10,
      .Newton_tol = 1e-10,
  };
  read_puncture(words + 6, &binary.par_m_plus, binary.par_P_plus, binary.par_S_plus);
  read_puncture(words + 13, &binary.par_m_minus, binary.par_P_minus, binary.par_S_minus);
  return strcmp(words[1], "solve") == 0 ? solve(&binary) : evaluate(&binary);
}
