tidepool_test(format LINKS tidepool_format)
