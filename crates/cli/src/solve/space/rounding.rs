//! Numbers to a fixed part of their natural size, so that round-off reads as zero.

use leafwise_util::format::list;

/// `value` to a millionth of `size`.
pub fn rounded(value: f64, size: f64) -> String {
    let unit = 10_f64.powi(size.log10().round() as i32 - 6);
    let value = (value / unit).round() * unit + 0.0;
    if (1e-9..1.0).contains(&unit) {
        format!("{value:.*}", -unit.log10().round() as usize)
    } else {
        format!("{value:.6e}")
    }
}

/// Each of three parts, likewise.
pub fn vector(parts: [f64; 3], size: f64) -> String {
    list(parts.map(|part| rounded(part, size)))
}
