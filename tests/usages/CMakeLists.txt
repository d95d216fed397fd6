tidepool_test(usages LINKS tidepool_test_d3d9)
