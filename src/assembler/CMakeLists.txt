tidepool_layer(assembler USES shader)
