tidepool_layer(shader USES format)
