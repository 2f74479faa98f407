# Speed peer: the study of pelt.c as an R user would write it, with SimDesign and changepoint, on one core.
# Usage: Rscript simdesign.R LENGTH TRIALS
suppressMessages({
  library(SimDesign)
  library(changepoint)
})
arguments <- as.integer(commandArgs(trailingOnly = TRUE))

generate <- function(condition, fixed_objects) {
  rpois(condition$length, rep(c(2, 4, 2, 4), each = condition$length / 4))
}
analyse <- function(condition, dat, fixed_objects) {
  ends <- cpt.meanvar(dat, penalty = "Manual", pen.value = 2 * log(length(dat)), method = "PELT",
                      test.stat = "Poisson", class = FALSE)
  c(changes = length(ends) - 1)
}
summarise <- function(condition, results, fixed_objects) c(changes = mean(results$changes))

seconds <- system.time(
  result <- runSimulation(createDesign(length = arguments[1]), arguments[2], generate, analyse, summarise,
                          seed = 1, save = FALSE, verbose = FALSE, progress = FALSE)
)[["elapsed"]]
cat("mean_changes", result$changes, "trials_per_s", arguments[2] / seconds, "\n")
