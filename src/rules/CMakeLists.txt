tidepool_layer(rules USES format)
