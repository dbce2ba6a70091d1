//! Time against size, on logarithmic axes: a panel for each program, and a line for each engine.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

pub struct Panel {
    pub title: &'static str,
    pub lines: Vec<Vec<(f64, f64)>>,
}

const COLUMNS: usize = 4;
/// Okabe and Ito's, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(230, 159, 0), RGBColor(0, 158, 115)];

pub fn draw(file: &Path, names: &[&str], panels: &[Panel]) -> Result<(), Box<dyn Error>> {
    let rows = (panels.len() + 1).div_ceil(COLUMNS);
    let page = SVGBackend::new(file, (250 * COLUMNS as u32, 210 * rows as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    let areas = page.split_evenly((rows, COLUMNS));
    for (Panel { title, lines }, area) in panels.iter().zip(&areas) {
        let range = |axis: fn(&(f64, f64)) -> f64| {
            let values = lines.iter().flatten().map(axis);
            values.clone().fold(f64::MAX, f64::min) * 0.9..values.fold(0.0, f64::max) * 1.1
        };
        let sizes = lines[0].iter().map(|&(size, _)| size).collect();
        let times = range(|point| point.1);
        let ticks = (-3..5)
            .flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)))
            .filter(|tick| times.contains(tick))
            .collect();
        let mut chart = ChartBuilder::on(area)
            .caption(title, ("sans-serif", 18))
            .margin(10)
            .x_label_area_size(22)
            .y_label_area_size(40)
            .build_cartesian_2d(
                range(|point| point.0).log_scale().with_key_points(sizes),
                times.log_scale().with_key_points(ticks),
            )?;
        let label = |value: &f64| format!("{}", (value * 1e3).round() / 1e3);
        chart.configure_mesh().disable_mesh().x_label_formatter(&label).y_label_formatter(&label).draw()?;
        for (line, colour) in lines.iter().zip(COLOURS) {
            chart.draw_series(LineSeries::new(line.iter().copied(), colour.stroke_width(2)))?;
        }
    }
    let entries = names.iter().copied().zip(COLOURS).chain([("milliseconds against size", BLACK)]);
    for (row, (name, colour)) in (0..).zip(entries) {
        areas[panels.len()].draw_text(name, &("sans-serif", 18).into_font().color(&colour), (50, 40 + 26 * row))?;
    }
    Ok(page.present()?)
}
