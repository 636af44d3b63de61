sink(type = "message")
close(unheard)
