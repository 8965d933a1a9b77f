# Loading and unloading.

# ggplot2 finds stat = "convex_layers" by this name. It may not be installed, so the stat is made when it is asked for.
.onLoad <- function(libname, pkgname) {
  stat_if_possible <- function() if (requireNamespace("ggplot2", quietly = TRUE)) new_stat()
  makeActiveBinding("StatConvexLayers", stat_if_possible, asNamespace(pkgname))
}

# The index must be freed while the code that frees it is still loaded.
.onUnload <- function(libpath) {
  forget_recent()
  gc()
  library.dynam.unload("convexlayers", libpath)
}
