"""Samples and flashes to evidence. Arrays go in and out; nothing here touches a file."""
