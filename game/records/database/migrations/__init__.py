"""The database's versions. Each module takes it from the version before to its own, and then never changes.

A migration runs inside one transaction, so it must not commit, as `executescript` does.
"""

from . import version_1, version_2, version_3, version_4, version_5

MIGRATIONS = (version_1.migrate, version_2.migrate, version_3.migrate, version_4.migrate, version_5.migrate)
