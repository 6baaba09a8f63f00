//! The files of Swagger UI, from the zip archive that a crate ships.

use std::error::Error;
use std::io::{Cursor, Read};

use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;
use zip::{CompressionMethod, ZipArchive};

/// The magic number, the method deflate, no flags, no time, and an unknown system.
const GZIP_HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

/// A file of the archive's `dist` folder, as gzip. Both formats hold a deflate stream, its checksum
/// and its size, so nothing is packed anew.
pub fn gzipped(name: &str) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut archive = ZipArchive::new(Cursor::new(SWAGGER_UI_VENDORED))?;
    for index in 0..archive.len() {
        let mut file = archive.by_index_raw(index)?;
        if file.name_raw().ends_with(format!("/dist/{name}").as_bytes())
            && file.compression() == CompressionMethod::DEFLATE
        {
            let trailer = [file.crc32(), u32::try_from(file.size())?].map(u32::to_le_bytes);
            let mut gzip = GZIP_HEADER.to_vec();
            file.read_to_end(&mut gzip)?;
            gzip.extend(trailer.as_flattened());
            return Ok(gzip);
        }
    }
    Err(format!("the archive of Swagger UI has no deflated `dist/{name}`").into())
}
