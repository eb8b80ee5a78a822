//! Loads FFmpeg's libraries when they are first needed.
//!
//! They bring over a hundred others, and loading those takes longer than most commands do. So each
//! function that `ffmpeg-next` calls for us is defined here, and hands on to the real one. The
//! linker then finds no use for the libraries, and leaves them out. A function that is missing from
//! the list brings them back, and only costs the time.

use crate::error::{Result, unsuitable};
use ffmpeg_next::ffi::*;
use libloading::Library;
use std::ffi::{c_char, c_int, c_uint, c_void};
use std::sync::LazyLock;

static LIBRARIES: LazyLock<Result<[Library; 2]>> = LazyLock::new(|| {
    let open = |name: &str, version: c_int| {
        // SAFETY: these are the major versions whose headers the bindings come from, which the
        // linker would load too.
        unsafe { Library::new(format!("lib{name}.so.{version}")) }.map_err(|_| {
            unsuitable!(
                "FFmpeg's lib{name}.so.{version} cannot be loaded (apt install lib{name}{version})"
            )
        })
    };
    // libavformat brings libavcodec and libavutil.
    Ok([
        open("avformat", LIBAVFORMAT_VERSION_MAJOR)?,
        open("swscale", LIBSWSCALE_VERSION_MAJOR)?,
    ])
});

/// It must have succeeded before any other use of FFmpeg.
pub fn load() -> Result<()> {
    LIBRARIES.as_ref().map(drop).map_err(Clone::clone)
}

macro_rules! hand_on {
    ($(
        $(#[$check:meta])*
        $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;
    )*) => {$(
        // SAFETY: the real function is never linked, so this is the program's only symbol of that
        // name.
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? {
            type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;
            // Other versions of FFmpeg differ in `const`, which must not stop a user's build.
            #[cfg(test)]
            $(#[$check])*
            const _: Function = ffmpeg_next::ffi::$name;
            static REAL: LazyLock<Function> = LazyLock::new(|| {
                let name = stringify!($name).as_bytes();
                // SAFETY: the constant above holds the type to the header's, and the libraries are
                // never unloaded.
                let look_in = |library: &'static Library| unsafe { library.get(name).ok() };
                let mut found = LIBRARIES.iter().flatten().filter_map(look_in);
                *found.next().expect("FFmpeg has been loaded")
            });
            // SAFETY: the caller has met the real function's terms.
            unsafe { REAL($($argument),*) }
        }
    )*};
}

hand_on! {
    av_codec_is_decoder(codec: *const AVCodec) -> c_int;
    av_freep(pointer: *mut c_void);
    av_frame_alloc() -> *mut AVFrame;
    av_frame_free(frame: *mut *mut AVFrame);
    av_frame_get_buffer(frame: *mut AVFrame, align: c_int) -> c_int;
    av_frame_get_side_data(
        frame: *const AVFrame,
        kind: AVFrameSideDataType
    ) -> *mut AVFrameSideData;
    av_find_best_stream(
        input: *mut AVFormatContext,
        kind: AVMediaType,
        wanted: c_int,
        related: c_int,
        codec: *mut *const AVCodec,
        flags: c_int
    ) -> c_int;
    av_init_packet(packet: *mut AVPacket);
    av_log_set_level(level: c_int);
    av_packet_unref(packet: *mut AVPacket);
    av_pix_fmt_desc_get(pixels: AVPixelFormat) -> *const AVPixFmtDescriptor;
    av_read_frame(input: *mut AVFormatContext, packet: *mut AVPacket) -> c_int;
    av_strerror(error: c_int, text: *mut c_char, length: usize) -> c_int;
    avcodec_alloc_context3(codec: *const AVCodec) -> *mut AVCodecContext;
    // FFmpeg 8 has none to check it against, and is never asked for it.
    #[cfg(false)]
    avcodec_close(context: *mut AVCodecContext) -> c_int;
    avcodec_find_decoder(id: AVCodecID) -> *const AVCodec;
    avcodec_free_context(context: *mut *mut AVCodecContext);
    avcodec_open2(
        context: *mut AVCodecContext,
        codec: *const AVCodec,
        options: *mut *mut AVDictionary
    ) -> c_int;
    avcodec_parameters_free(parameters: *mut *mut AVCodecParameters);
    avcodec_parameters_to_context(
        context: *mut AVCodecContext,
        parameters: *const AVCodecParameters
    ) -> c_int;
    avcodec_receive_frame(context: *mut AVCodecContext, frame: *mut AVFrame) -> c_int;
    avcodec_send_packet(context: *mut AVCodecContext, packet: *const AVPacket) -> c_int;
    avcodec_version() -> c_uint;
    avformat_close_input(input: *mut *mut AVFormatContext);
    avformat_find_stream_info(
        input: *mut AVFormatContext,
        options: *mut *mut AVDictionary
    ) -> c_int;
    avformat_free_context(context: *mut AVFormatContext);
    avformat_open_input(
        input: *mut *mut AVFormatContext,
        url: *const c_char,
        format: *const AVInputFormat,
        options: *mut *mut AVDictionary
    ) -> c_int;
    avio_close(context: *mut AVIOContext) -> c_int;
    avio_context_free(context: *mut *mut AVIOContext);
    avio_flush(context: *mut AVIOContext);
    sws_freeContext(context: *mut SwsContext);
    sws_getContext(
        from_width: c_int,
        from_height: c_int,
        from: AVPixelFormat,
        to_width: c_int,
        to_height: c_int,
        to: AVPixelFormat,
        flags: c_int,
        before: *mut SwsFilter,
        after: *mut SwsFilter,
        parameters: *const f64
    ) -> *mut SwsContext;
    sws_scale(
        context: *mut SwsContext,
        from: *const *const u8,
        from_strides: *const c_int,
        top: c_int,
        height: c_int,
        to: *const *mut u8,
        to_strides: *const c_int
    ) -> c_int;
}
