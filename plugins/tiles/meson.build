public_includes += include_directories('include')
public_headers += files(
  'include/strew/objects.h',
  'include/strew/tile.h',
  'include/strew/tileset.h',
)
library_sources += files(
  'build/board.c',
  'build/crews.c',
  'build/pieces.c',
  'build/settle.c',
  'file.c',
  'objects.c',
  'objects_lookup.c',
  'rows.c',
  'set.c',
  'sheet.c',
  'tile.c',
  'tile_lookup.c',
  'tileset.c',
  'tiling.c',
  'visit.c',
)
