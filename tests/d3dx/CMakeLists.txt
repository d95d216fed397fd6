tidepool_test(d3dx LINKS tidepool::d3dx9 tidepool_test_d3d9 tidepool_format)
