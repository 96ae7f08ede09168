HiGHS v1
None
