tidepool_test(d3dx LINKS tidepool::d3dx9)
