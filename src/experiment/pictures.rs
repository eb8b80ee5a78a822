//! Finds the pictures that a step names, and says what reading them changes or leaves out.

use super::Planner;
use super::data::Data;
use crate::error::{Error, Result, bad_input};
use crate::report::Basis;
use crate::still::{self, Bits, Header, NarrowRange};
use crate::words;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const TOO_FAINT: &str = "Read as 16 bits, such a picture has little contrast and too high a PSNR.";

pub struct ListedImage {
    pub name: String,
    pub path: PathBuf,
    pub header: Header,
}

impl Planner<'_> {
    /// With each image's header. One that is damaged past its header fails later, in its job.
    /// Those are left out that have the same bytes as one of `except`.
    pub(super) fn images_except(
        &mut self,
        text: &str,
        except: Option<&str>,
        bits: Option<Bits>,
    ) -> Result<(Data, Vec<ListedImage>)> {
        let mut data = self.data(text, "image", still::is_image)?;
        if let Some(except) = except {
            self.leave_out(&mut data, except)
                .map_err(|error| error.about(except))?;
        }
        let mut images = Vec::new();
        for (entry, path) in &data.files {
            images.push(ListedImage {
                name: entry.name.clone(),
                path: path.clone(),
                header: Header::of(path).map_err(|error| Error::from(error).about(text))?,
            });
        }
        if bits.is_some() && !images.iter().any(|image| image.header.sixteen_bits) {
            let error =
                bad_input!("`bits` is for pictures with 16-bit samples, and `{text}` has none");
            return Err(error.about(text));
        }
        data.basis.about = format!(
            "Measured on {} ({}).",
            words::count(data.files.len(), "image"),
            data.title
        );
        Ok((data, images))
    }

    /// Says what reading these images changes or leaves out.
    pub(super) fn notify_of_reading(
        &mut self,
        images: &[ListedImage],
        bits: Option<Bits>,
        basis: &mut Basis,
    ) {
        basis.notices.extend(changes(images, bits));
        if bits.is_none() {
            basis.notices.extend(self.depth_warnings(images));
        }
        self.notify(&basis.notices);
    }

    /// A warning for each depth that 16-bit pictures seem really to have, and one for those whose
    /// samples lie in a band.
    fn depth_warnings(&self, images: &[ListedImage]) -> Vec<String> {
        let mut by_depth: BTreeMap<u32, Vec<&str>> = BTreeMap::new();
        let mut bands = Vec::new();
        for image in images.iter().filter(|image| image.header.sixteen_bits) {
            // A picture that cannot be decoded is reported by its job.
            let Ok(Some(range)) = self.narrow_range(&image.path) else {
                continue;
            };
            let name = image.name.as_str();
            match range {
                NarrowRange::LowBits(_) => by_depth.entry(range.depth()).or_default().push(name),
                NarrowRange::Band { least, greatest } => {
                    let bits = range.depth();
                    bands.push(format!("{name} ({bits} bits, from {least} to {greatest})"));
                }
            }
        }
        let of_low_bits = |(used, names): (u32, Vec<&str>)| {
            format!(
                "Warning: only the low {used} bits of 16 are used in {}. {TOO_FAINT} Give the true \
                 depth, as in `--bits {used}` or a step's `bits: {used}`; 16 says that it is right \
                 as it is.",
                words::some_of(names)
            )
        };
        let mut warnings: Vec<String> = by_depth.into_iter().map(of_low_bits).collect();
        if !bands.is_empty() {
            warnings.push(format!(
                "Warning: the samples lie in a narrow band of their 16 bits in {}. {TOO_FAINT} \
                 Clip it to that band, subtract the band's start, and give the band's bits as \
                 `--bits` or a step's `bits`; 16 says that it is right as it is.",
                words::some_of(bands)
            ));
        }
        warnings
    }

    /// This takes a decoding of the whole picture, so the cache keeps the answer.
    fn narrow_range(&self, path: &Path) -> Result<Option<NarrowRange>> {
        let cache = &self.settings.resources.cache;
        let question = ("narrow range", env!("DCTLAB_CODE"), cache.digest(path)?);
        cache.remember(question, || Ok(still::narrow_range(path)?))
    }

    fn leave_out(&mut self, data: &mut Data, except: &str) -> Result<()> {
        let others = self.data(except, "image", still::is_image)?;
        let cache = &self.settings.resources.cache;
        let digests = others
            .files
            .iter()
            .map(|(_, path)| cache.digest(path))
            .collect::<Result<Vec<_>>>()?;
        let mut left_out = Vec::new();
        for (entry, path) in std::mem::take(&mut data.files) {
            if digests.contains(&cache.digest(&path)?) {
                left_out.push(entry.name);
            } else {
                data.files.push((entry, path));
            }
        }
        if data.files.is_empty() {
            return Err(bad_input!(
                "every image is in `{except}` too, so none is left"
            ));
        }
        if !left_out.is_empty() {
            data.title += &format!(", except {}", words::some_of(&left_out));
            data.basis = std::mem::take(&mut data.basis).fact("data", &data.title);
        }
        Ok(())
    }
}

/// A notice for each thing that reading some of the pictures changes or leaves out.
fn changes(images: &[ListedImage], bits: Option<Bits>) -> Vec<String> {
    let notice = |what: &str, applies: &dyn Fn(&Header) -> bool| {
        let affected = images.iter().filter(|image| applies(&image.header));
        let names = words::some_of(affected.map(|image| &image.name));
        (!names.is_empty()).then(|| format!("{what}: {names}."))
    };
    let scaled = match bits {
        Some(bits) => format!("Scaled to 8 bits from {}", bits.get()),
        None => "Scaled to 8 bits from more".to_owned(),
    };
    let mut notices = vec![
        notice(&scaled, &|header| header.sixteen_bits),
        notice("Alpha is ignored", &|header| header.alpha),
        notice("Only the first page is used", &|header| header.more_pages),
    ];
    for remark in words::distinct(images.iter().filter_map(|image| image.header.remark)) {
        notices.push(notice(remark, &|header| header.remark == Some(remark)));
    }
    notices.into_iter().flatten().collect()
}
