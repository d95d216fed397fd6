tidepool_test(base LINKS tidepool_base)
