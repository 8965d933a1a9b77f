/* Peels a million points, then draws the layers of a few hundred. Usage: demo PICTURE.svg */
#include <convex_layers.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MANY = 1000000, FEW = 400 };

static double uniform(void) { return (rand() + 0.5) / (RAND_MAX + 1.0); }

static cl_result peel(const double *xy, size_t count) {
  cl_result layers;
  cl_status status = cl_compute(xy, count, &layers);
  if (status != CL_OK) {
    fprintf(stderr, "%s\n", cl_status_message(status));
    exit(1);
  }
  return layers;
}

static void draw(FILE *svg, const double *xy, const cl_result *layers) {
  fputs("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 360' width='720' height='360'>\n"
        "<rect width='720' height='360' fill='white'/>\n",
        svg);
  for (size_t layer = 0; layer < layers->layer_count; layer++) {
    const uint32_t *first = layers->indices + layers->offsets[layer],
                   *end = layers->indices + layers->offsets[layer + 1];
    int hue = 200 + (int)(160 * layer / layers->layer_count);
    fprintf(svg, "<g fill='hsl(%d,70%%,40%%)'><polygon stroke='hsl(%d,70%%,45%%)' fill-opacity='0.04' points='", hue,
            hue);
    for (const uint32_t *i = first; i < end; i++) fprintf(svg, "%.1f,%.1f ", xy[2 * *i], xy[2 * *i + 1]);
    fputs("'/>\n", svg);
    for (const uint32_t *i = first; i < end; i++)
      fprintf(svg, "<circle cx='%.1f' cy='%.1f' r='2'/>", xy[2 * *i], xy[2 * *i + 1]);
    fputs("</g>\n", svg);
  }
  fputs("</svg>\n", svg);
}

int main(int argc, char **argv) {
  static double xy[2 * MANY];
  for (size_t i = 0; i < MANY; i++) { /* uniform in an ellipse */
    double radius = sqrt(uniform()), angle = 6.283185307179586 * uniform();
    xy[2 * i] = 360 + 352 * radius * cos(angle);
    xy[2 * i + 1] = 180 + 172 * radius * sin(angle);
  }

  clock_t start = clock();
  cl_result layers = peel(xy, MANY);
  printf("%d points: %zu layers in %.3f s\n", MANY, layers.layer_count, (double)(clock() - start) / CLOCKS_PER_SEC);
  cl_result_free(&layers);

  const char *path = argc > 1 ? argv[1] : "layers.svg";
  FILE *svg = fopen(path, "w");
  if (!svg) return perror(path), 1;
  layers = peel(xy, FEW);
  draw(svg, xy, &layers);
  printf("%d points: %zu layers, drawn in %s\n", FEW, layers.layer_count, path);
  cl_result_free(&layers);
  return fclose(svg) != 0;
}
