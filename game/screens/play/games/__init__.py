"""One view for each game, named in the table of `rules.games.table`."""
