# Hundreds of tests give a table in passing, and the message on how it was read
# would bury the report. Those that are about a message catch it themselves.
unheard <- file(nullfile(), "w")
sink(unheard, type = "message")
