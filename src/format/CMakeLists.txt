tidepool_layer(format USES base)
