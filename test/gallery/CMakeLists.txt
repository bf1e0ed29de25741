amge_add_test(gallery SOURCES GalleryTest.cpp LIBRARIES amge_gallery)
