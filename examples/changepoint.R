# R's changepoint package as an estimator. It needs jsonlite too.
suppressMessages(library(changepoint))
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  counts <- jsonlite::fromJSON(line)$counts
  found <- cpt.meanvar(counts, test.stat = "Poisson", method = "PELT")
  cat(jsonlite::toJSON(list(changes = cpts(found))), "\n", sep = "")
  flush(stdout())
}
