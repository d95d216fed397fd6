tidepool_layer(resource USES gpu rules residency)
