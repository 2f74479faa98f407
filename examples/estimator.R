# The method of estimator.py, in base R. It estimates the change, and leaves the rates out.
input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  counts <- as.numeric(strsplit(sub('.*"counts": *\\[([^]]*)\\].*', "\\1", line), ",")[[1]])
  n <- length(counts)
  stray <- abs(cumsum(counts) * n - sum(counts) * seq_len(n))
  cat(sprintf("[null, null, %d]\n", which.max(stray[-n])))
  flush(stdout())
}
