/* The baseline for time to an exact answer: Siconos's semismooth Newton solver, given exact derivatives.
 * It starts cold, and prints the fastest of 5 solves. `go run ./bench/baselines` builds and runs it.
 *   apt-get install libsiconos-numerics-dev libopenblas0-serial
 *   gcc -O3 -march=native -I/usr/include/siconos -I/usr/include/siconos/numerics siconos_newton.c -o siconos_newton -lsiconos_numerics -lm
 *   ./siconos_newton < economy.txt
 * Unknowns are prices and activity levels. Demand is divided by the mean price, which fixes the price level at 1.
 */
#include "economy.h"
#include <MCP_Solvers.h>
#include <MCP_cst.h>
#include <NumericsMatrix.h>

static double *p, *x;

static double positive_prices(const double *z) {
  double mean = 0;
  for (int i = 0; i < n; i++) mean += (p[i] = fmax(z[i], 1e-12)) / n;
  return mean;
}

static void conditions(void *env, int size, double *z, double *f) {
  double mean = positive_prices(z);
  memcpy(f, total, n * sizeof *f);
  for (int t = 0; t < people; t++) {
    person_demand(t, p, x);
    for (int i = 0; i < n; i++) f[i] -= x[i] / mean;
  }
  for (int j = 0; j < firms; j++) {
    net_output(j, p, x);
    f[n + j] = -dot(p, x);
    for (int i = 0; i < n; i++) f[i] += z[n + j] * x[i];
  }
}

static void jacobian(void *env, int size, double *z, NumericsMatrix *out) {
  double *J = out->matrix0, mean = positive_prices(z);
  memset(J, 0, sizeof *J * size * size);
  for (int t = 0; t < people; t++) {
    double income = person_demand(t, p, x), e = person_e[t];
    for (int k = 0; k < n; k++) {
      double through = ((owned[t * n + k] - (1 - e) * x[k]) / income - 1 / (n * mean)) / mean;
      for (int i = 0; i < n; i++) J[k * size + i] -= x[i] * through;
      J[k * size + k] += e * x[k] / p[k] / mean;
    }
  }
  for (int j = 0; j < firms; j++) {
    net_output(j, p, x);
    for (int i = 0; i < n; i++) J[(n + j) * size + i] = x[i], J[i * size + n + j] = -x[i];
    if (firm_e[j] <= 0) continue;
    for (int i = 0; i < n; i++) x[i] = fixed_net[j * n + i] - x[i];
    double cost = dot(p, x), pull = firm_e[j] * z[n + j];
    for (int k = 0; k < n; k++) {
      if (x[k] == 0) continue;
      for (int i = 0; i < n; i++) J[k * size + i] -= pull * x[i] * x[k] / cost;
      J[k * size + k] += pull * x[k] / p[k];
    }
  }
}

int main(void) {
  read_economy();
  int size = n + firms, info = 0, steps = 0;
  double *z = zeros(size), *f = zeros(size), fastest = 1e300;
  p = zeros(n), x = zeros(n);
  for (int run = 0; run < 5 && !info; run++) {
    MixedComplementarityProblem problem = {0, size, conditions, jacobian, NM_create(NM_DENSE, size, size), NULL};
    SolverOptions *options = solver_options_create(SICONOS_MCP_NEWTON_FB_FBLSA);
    options->iparam[SICONOS_IPARAM_MAX_ITER] = 500, options->dparam[SICONOS_DPARAM_TOL] = 1e-12;
    for (int i = 0; i < size; i++) z[i] = 1;
    double start = now();
    mcp_newton_FB_FBLSA(&problem, z, f, &info, options);
    fastest = fmin(fastest, now() - start), steps = options->iparam[SICONOS_IPARAM_ITER_DONE];
  }
  double sum = 0;
  for (int i = 0; i < size; i++) z[i] = z[i] < 1e-11 && f[i] > z[i] ? 0 : fmax(z[i], 0);
  for (int i = 0; i < n; i++) sum += z[i];
  for (int i = 0; i < n; i++) z[i] /= sum;
  printf("\n{\"steps\": %d, \"seconds\": %g, ", steps, fastest);
  print_list("prices", z, n), printf(", "), print_list("levels", z + n, firms);
  puts("}");
}
