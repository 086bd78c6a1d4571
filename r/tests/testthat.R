testthat::test_check("cocar")
