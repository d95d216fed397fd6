tidepool_layer(render USES resource shader tessellation)
