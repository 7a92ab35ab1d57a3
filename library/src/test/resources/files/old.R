# Writes old-108.dta and old-110.dta with R's package foreign. The values are made up.
d <- data.frame(
  id = c(2147483630L, -5L, NA),
  flag = c(TRUE, NA, FALSE),
  x = c(-0.1, NA, 1e300),
  name = c("Acme", "b", "01001"),
  race = factor(c("white", "black", NA), c("white", "black")),
  day = as.Date(c("2019-07-01", "1959-10-01", NA))
)
foreign::write.dta(d, "old-108.dta", version = 6)
foreign::write.dta(d, "old-110.dta", version = 7)
