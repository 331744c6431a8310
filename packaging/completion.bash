# The program writes its own completion, so that it always matches the installed options.
source <(queuecast completion)
