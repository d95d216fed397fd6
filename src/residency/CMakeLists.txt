tidepool_layer(residency USES base)
