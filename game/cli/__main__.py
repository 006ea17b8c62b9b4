"""The `mindspell` command, for a game that starts another of its windows."""

from . import main

main()
