# Calls changebound from R, with jsonlite. It must be on the PATH.
changebound <- function(..., input = NULL) {
  out <- system2("changebound", shQuote(c(..., "--json")), input = input, stdout = TRUE)
  if (!is.null(attr(out, "status"))) stop("changebound failed")
  jsonlite::fromJSON(out)
}

counts <- c(3, 5, 2, 4, 3, 4, 2, 12, 15, 11, 14, 13)
fit <- changebound("segment", input = format(counts, scientific = FALSE))
cat("changes after rows", fit$changes$lastRow, "\n")

plan <- changebound("plan", "--rates", "10,15", "--duration", 60, "--within", 0.5)
cat(sprintf("least RMSE %.2f; for 0.5, %.1f times the rates\n", plan$floorRmse, plan$factor))

folder <- tempfile()
invisible(changebound("run", "--set", "sweep.snr-db=[0]", "--set", "trials=20000", "--out", folder, "--no-dashboard"))
results <- read.csv(file.path(folder, "results.csv"))
cat(sprintf("MAP: %.2f times the floor\n", subset(results, parameter == "t1" & method == "map")$rmse_over_floor))
