"""The search for real lines, whose stations have lanes and copies. It has the invariant of `search`.

No share of one capacity bounds such a line. Its bounds rest on *appraisals* instead: see `worth`.
"""
