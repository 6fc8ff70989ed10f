library_sources += files(
  'common/columns.c',
  'common/decimal.c',
  'common/normals.c',
  'common/sink.c',
  'csv/csv.c',
  'csv/layout.c',
  'csv/marks.c',
  'csv/number.c',
  'csv/records.c',
  'csv/table.c',
  'csv/text.c',
  'csv/write.c',
  'elevation/asc.c',
  'elevation/heights.c',
  'elevation/places.c',
  'elevation/prepare.c',
  'elevation/raw.c',
  'elevation/read_asc.c',
  'elevation/words.c',
  'formats.c',
  'idle_keys.c',
  'images/images.c',
  'images/orientation.c',
  'models/faces.c',
  'models/glb.c',
  'models/gltf.c',
  'models/model.c',
  'models/msh.c',
  'models/obj.c',
  'models/ply.c',
  'models/ply_attributes.c',
  'models/ply_header.c',
  'models/read_obj.c',
  'models/read_ply.c',
  'models/scanner.c',
  'models/slab.c',
  'models/stl.c',
  'models/vtk.c',
  'models/write_stl.c',
  'npy/header.c',
  'npy/npy.c',
  'picture/box.c',
  'picture/discs.c',
  'picture/dots.c',
  'picture/haze.c',
  'picture/lighting.c',
  'picture/picture.c',
  'picture/raster.c',
  'picture/scene.c',
  'picture/sea.c',
  'picture/solid.c',
  'picture/terrain.c',
  'picture/traced/air.c',
  'picture/traced/boxes.c',
  'picture/traced/film.c',
  'picture/traced/lens.c',
  'picture/traced/rays.c',
  'picture/traced/shading.c',
  'picture/traced/world.c',
  'read.c',
  'scenes/join.c',
  'scenes/parts.c',
  'svg/page.c',
  'svg/svg.c',
  'write.c',
  'write_table.c',
)
library_deps += dependency('jansson')

# Without its library, a format has a stand-in that refuses it and names the library.
image_sources = {
  'exif': [libexif, files('images/exif.c')],
  'jpeg': [libjpeg, files('jpeg/decode.c', 'jpeg/survey.c')],
  'png': [libpng, files('png/decode.c', 'png/encode.c', 'png/halftones.c', 'png/png.c')],
  'tiff': [
    libtiff,
    files('elevation/geotiff.c', 'elevation/read_tiff.c', 'elevation/tiff.c', 'elevation/tiff_file.c'),
  ],
}
stand_ins = {}
foreach name, part : image_sources
  stand_in = files('left_out' / name + '.c')
  stand_ins += {name: stand_in}
  library_sources += part[0].found() ? part[1] : stand_in
  library_deps += part[0]
endforeach
if libpng.found()
  library_deps += dependency('zlib')
endif

public_includes += include_directories('include')
public_headers += files('include/strew/files.h')
