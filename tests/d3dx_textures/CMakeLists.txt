# One body for D3DX 9 and D3DX 8.
tidepool_test(d3dx_textures9 LINKS tidepool::d3dx9 tidepool_test_d3d9)
if(TARGET tidepool-d3d8)
    tidepool_test(d3dx_textures8 LINKS tidepool::d3dx8 tidepool_test_d3d8)
endif()
