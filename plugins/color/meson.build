public_includes += include_directories('include')
public_headers += files('include/strew/color.h')
