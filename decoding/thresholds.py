"""Every statistical threshold, each with the error rate that it buys.

A name that ends in `_Z` is in standard errors of the targets' mean against the non-targets'. Flashes come in
a random order, so for a player who attends nothing that statistic is about standard normal. The rates are
one-sided tails of that distribution, unless they say otherwise. They are nominal, and
docs/measurements.md has the rates that were measured.
"""

# A turn

# The target passes. Idling gets there in 1.8% of single tries, and in under 5% of turns of four tries.
TURN_Z = 2.1
# The same, while the player is not known to be read: 0.26% of single tries, and 1% of turns of four.
STRICT_TURN_Z = 2.8
# Another cell takes the turn if it leads the target by this much. Of two equal cells, it does so in 24%.
RIVAL_MARGIN_Z = 1
# Flashes under this show nothing. Idling exceeds it in 16%, so it only decides what is tried next.
NOTHING_Z = 1
# A turn under these log odds for attending is a lapse. At most 2.3% of attended turns are called one.
LAPSE_LOG_ODDS = -2
# The odds against idling that a cell needs where the game may abstain. Under 10% of idle selections get one.
ODDS_TO_CHOOSE = 2

# A run

# The P300 shows attention, in one run or in up to three together. Luck gets there in 0.5% of runs.
ATTENDED_Z = 2.8
# The amplitude counts toward the second star. Without that response, 6.7% of runs get this far.
SECOND_STAR_Z = 1.5
# The third star needs an amplitude this far above the baseline, as an unchanged player's is in 21% of runs.
# The second is lost only this far below its mark.
STAR_NOISE_Z = 0.8
# The decoder learns from the run, and the ring follows it. That takes in 2.3% of idle runs.
LEARNING_Z = 2
# A run that an amplitude filter was not fitted on confirms it. A useless filter passes 1.1% of runs.
FILTER_CONFIRMED_Z = 2.3
# The result's waveform marks a peak. Noise makes one in 0.13% of bins, of which about eleven are searched.
WAVEFORM_PEAK_Z = 3

# A fit. Cross-validation makes these standard errors about a third too small, which the rates allow for.

# The decoder reads the player. Luck gets there in 0.4% of fits, and a session makes several.
READS_PLAYER_Z = 3.6
# The decoder may replace a saved one, or move to another lag. Luck gets there in 0.01% of fits.
CERTAIN_Z = 5
# A component of the response is measurable. Luck gets there in 0.15% of fits.
MEASURABLE_Z = 4
# The P300 is likely enough for a weak player's ring. Luck gets there in 7% of fits, which costs only moves.
LIKELY_Z = 2
# The log likelihood ratio that another lag needs. By Markov's inequality, at most 0.25% for each wrong lag.
LAG_LOG_RATIO = 6

# A returning player's check

# The saved decoder still reads the player. A useless one passes 1.1% of checks.
CHECK_Z = 2.3
# The same, for the best of about twenty lags or of repeated looks: 0.05% for each, and so about 1% in all.
REPEATED_CHECK_Z = 3.3

# Blinks that follow the target. The rates are two-sided, for each channel and bin, before the limits in µV.

# Their pattern is removed from a calibration: 0.0007%.
CALIBRATION_BLINK_Z = 4.5
# They void a turn: 0.05%.
TURN_BLINK_Z = 3.5

# A check-up against its baseline

# The response time has changed, or the errors have. Chance passes it in one direction in 3.6% of check-ups.
CHANGE_Z = 1.8
# Errors alone make a check-up worse. They vary between days by more than a count does, so 0.003% is too low.
ERRORS_ALONE_Z = 4

# Reports

# Of every interval. It misses the true value in 5%.
CONFIDENCE = 0.95
# The P300 fades or grows within a session: 1% in both directions together. Games differ, which adds to that.
FADING_Z = 2.58
# The two-sided p of a trend's slope. Read after each of 24 sessions, it errs for about 10% of players.
TREND_P = 0.01
