# Studies member records with survival::pyears and glm. It prints its seconds in all, those spent reading, the deaths,
# the exposure, and the multipliers: each sex's, and then each factor's.
library(survival)
folder <- commandArgs(trailingOnly = TRUE)[1]
now <- function() proc.time()[["elapsed"]]

began <- now()
records <- read.csv(file.path(folder, "records.csv"), na.strings = "",
                    colClasses = c("integer", "factor", rep("character", 3), "numeric", rep("factor", 3)))
day <- function(text) {
  dates <- unique(text)
  as.numeric(as.Date(dates, "%Y-%m-%d"))[match(text, dates)]
}
born <- day(records$date_of_birth)
entry <- day(records$entry_date)
death <- day(records$date_of_death)
reading <- now() - began

years <- day(paste0(2010:2020, "-01-01"))
records$died <- !is.na(death)
records$time <- ifelse(records$died, death, max(years)) - entry
records$age <- tcut(entry - born, 365.25 * 50:111, labels = 50:110)
records$year <- tcut(entry, years, labels = 2010:2019)
cells <- pyears(Surv(time, died) ~ age + year + sex + grade + region + health, records, data.frame = TRUE)$data

table <- read.csv(file.path(folder, "table.csv"))
row <- match(as.character(cells$age), table$age)
cells$expected <- -log1p(-ifelse(cells$sex == "male", table$male[row], table$female[row])) * cells$pyears
fit <- glm(event ~ 0 + sex + grade + region + health + offset(log(expected)), poisson, cells)
tests <- drop1(fit, c("grade", "region", "health"), test = "LRT")
cat(format(c(now() - began, reading, sum(cells$event), sum(cells$pyears), exp(coef(fit))[c(2, 1, 3:9)]), digits = 12))
