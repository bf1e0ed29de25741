"""The race of set-up plus solve against MueLu, BoomerAMG and CHOLMOD; see docs/how-to/race.md."""
