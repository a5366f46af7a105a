library(testthat)
library(simstudy)

test_check("simstudy")
