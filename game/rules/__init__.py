"""Boards, schedules, controllers and schemas. Pure: no files, no clock, no window."""
