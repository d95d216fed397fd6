tidepool_test(headers LINKS tidepool_format)
