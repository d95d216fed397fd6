tidepool_test(image LINKS tidepool_image)
