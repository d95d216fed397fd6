tidepool_test(rules LINKS tidepool_rules)
