//! The views of one frame to look at, and of what a stock decoder makes of an injected stream.

use super::Planned;
use super::columns::{FRAME_QUALITY, QP, table_by_curve};
use super::jobs::{Played, shown_frame};
use super::shown::{Playback, ShownEncodes, ShownFrame};
use crate::engine::{Content, Results};
use crate::error::{Result, failed};
use crate::experiment::steps::available;
use crate::report::figure::pictures::{self, CaptionedPicture};
use crate::report::{Basis, Column, Figure, Table};
use crate::video::{Agreement, FrameErrors, FrameQuality, Size, source};

const ENCODER_PSNR: Column = Column::decimal("encoder_psnr", "Encoder's PSNR-Y", 2).unit("dB");
const DECODER_PSNR: Column = Column::decimal("decoder_psnr", "Decoder's PSNR-Y", 2).unit("dB");
const WRONG_FRAMES: Column = Column::integer("wrong_frames", "Wrong frames");
const REPRODUCED: Column = Column::flag("reproduced", "Decoded correctly");

impl Planned {
    fn shown(&self) -> &ShownEncodes {
        let shown = self.shown.as_ref();
        shown.expect("these views exist only with a still")
    }

    pub(super) fn stills(&self, results: &Results) -> Result<Figure> {
        let shown = self.shown();
        let mut outcomes = Vec::new();
        for frames in &shown.stills {
            let stock = &frames[0];
            let has_anchor = shown.errors_of(stock, results).is_ok();
            for frame in frames {
                let config = frame.curve.config.label();
                let variant = frame.curve.variant.label.as_str();
                // Without an anchor, it is the configuration that failed, and one note says so.
                let to_blame = if has_anchor { variant } else { config };
                let title = format!("{config}, {variant}");
                outcomes.push((to_blame, shown.picture_of(frame, title, results)));
            }
        }
        let mut basis = shown.frame_basis();
        let pictures = available(outcomes, &mut basis)?;
        pictures::draw(pictures, self.variants.len().min(3), basis)
    }

    pub(super) fn still_values(&self, results: &Results) -> Result<Table> {
        let shown = self.shown();
        let mut rows = Vec::new();
        for frame in shown.stills.iter().flatten() {
            let size = frame.curve.clip.format.size;
            let errors = shown.errors_of(frame, results);
            rows.push((frame, errors.map(|errors| shown_quality(&errors, size))));
        }
        table_by_curve(&rows, |frame| &frame.curve)
            .given(QP, |_| shown.qp)
            .results(FRAME_QUALITY, |quality| quality)
            .reasons()
            .finish(shown.frame_basis())
    }

    pub(super) fn stock_decoder(&self, results: &Results) -> Result<Table> {
        let shown = self.shown();
        let mut rows = Vec::new();
        for playback in &shown.playbacks {
            let outcome = shown.play_after_control(playback, results);
            let agreement = outcome.map(|(agreement, _)| agreement);
            rows.push((&playback.in_encoder, agreement));
        }
        let note = "The decoder is FFmpeg's. A frame is wrong if its error against the source is \
                    not the encoder's.";
        table_by_curve(&rows, |frame| &frame.curve)
            .result(ENCODER_PSNR, |agreement| agreement.encoder_psnr)
            .result(DECODER_PSNR, |agreement| agreement.decoder_psnr)
            .result(WRONG_FRAMES, |agreement| agreement.wrong_frames)
            .result(REPRODUCED, |agreement| agreement.wrong_frames == 0)
            .reasons()
            .finish(shown.basis.clone().note(note))
    }

    pub(super) fn stock_pictures(&self, results: &Results) -> Result<Figure> {
        let shown = self.shown();
        let mut outcomes = Vec::new();
        for playback in &shown.playbacks {
            let variant = &playback.in_encoder.curve.variant;
            if !variant.is_stock() {
                let pair = shown.picture_pair(playback, results);
                outcomes.push((variant.label.as_str(), pair));
            }
        }
        let mut basis = shown.frame_basis();
        let pairs = available(outcomes, &mut basis)?;
        pictures::draw(pairs.into_iter().flatten().collect(), 2, basis)
    }
}

impl ShownEncodes {
    fn frame_basis(&self) -> Basis {
        let mut basis = self.basis.clone();
        basis.about = format!("Frame {}. {}", basis.facts["frame"], basis.about);
        basis
    }

    /// Those of every frame of its encode.
    fn errors_of(&self, frame: &ShownFrame, results: &Results) -> Result<Vec<FrameErrors>> {
        let coded = frame.curve.coded(results, self.qp)?;
        Ok(coded.encoded.squared_errors)
    }

    fn picture_of(
        &self,
        frame: &ShownFrame,
        title: String,
        results: &Results,
    ) -> Result<CaptionedPicture> {
        let png = results.get(&frame.png.clone()?)?;
        let errors = self.errors_of(frame, results)?;
        captioned(title, &png, &errors, frame.curve.clip.format.size, results)
    }

    /// The frame in the encoder, and then in a stock decoder.
    fn picture_pair(
        &self,
        playback: &Playback,
        results: &Results,
    ) -> Result<[CaptionedPicture; 2]> {
        let (_, played) = self.play_after_control(playback, results)?;
        let frame = &playback.in_encoder;
        let label = &frame.curve.variant.label;
        let size = frame.curve.clip.format.size;
        let in_encoder = self.picture_of(frame, format!("{label}, in the encoder"), results)?;
        let title = format!("{label}, in a stock decoder");
        let in_decoder = captioned(title, &played.png, &played.squared_errors, size, results)?;
        Ok([in_encoder, in_decoder])
    }

    /// The stock stream is the control: a decoder that gets that one wrong shows nothing about the
    /// others.
    fn play_after_control(
        &self,
        playback: &Playback,
        results: &Results,
    ) -> Result<(Agreement, Played)> {
        // If it has no stream, its own reason is the one to give.
        let own = self.play(playback, results)?;
        let stock = &self.playbacks[0];
        let (control, _) = self.play(stock, results)?;
        if control.wrong_frames > 0 {
            return Err(failed!(
                "{} does not reproduce the stock encoder's pictures",
                source::library_version()?
            ));
        }
        Ok(own)
    }

    fn play(&self, playback: &Playback, results: &Results) -> Result<(Agreement, Played)> {
        let meant = self.errors_of(&playback.in_encoder, results)?;
        let played = results.get(&playback.played.clone()?)?;
        let size = playback.in_encoder.curve.clip.format.size;
        Ok((Agreement::of(&meant, &played.squared_errors, size), played))
    }
}

/// Of the frame that is shown, among all those of an encode.
fn shown_quality(errors: &[FrameErrors], size: Size) -> FrameQuality {
    FrameQuality::of(errors[shown_frame(errors.len())], size)
}

fn captioned(
    title: String,
    png: &Content,
    errors: &[FrameErrors],
    size: Size,
    results: &Results,
) -> Result<CaptionedPicture> {
    let psnr = shown_quality(errors, size).psnr;
    let quality = format!("PSNR Y {:.2}, U {:.2}, V {:.2} dB", psnr.y, psnr.u, psnr.v);
    Ok(CaptionedPicture {
        caption: vec![title, quality],
        png: results.cache.read(png)?,
        width: size.width,
        height: size.height,
    })
}
