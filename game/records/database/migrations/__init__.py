"""The database's versions. Each module takes it from the version before to its own, and then never changes.

A migration runs inside one transaction, so it must not commit, as `executescript` does. One that also changes
the players' folders does so in a second step, which is safe to repeat.
"""

from . import version_1, version_2, version_3, version_4, version_5, version_6

MIGRATIONS = tuple(
    version.migrate for version in (version_1, version_2, version_3, version_4, version_5, version_6)
)
FOLDER_MIGRATIONS = {6: version_6.migrate_folders}
