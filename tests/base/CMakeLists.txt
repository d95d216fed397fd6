tidepool_test(base LINKS tidepool_base)
if(WIN32)
    # The newest debug information that Wine 8 reads.
    target_compile_options(base_tests PRIVATE -gdwarf-4 -g1)
endif()
