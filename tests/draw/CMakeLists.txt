tidepool_test(draw LINKS tidepool_test_d3d9 tidepool::d3dx9)
