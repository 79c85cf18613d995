//! A suite's pictures, as the rest of a report sees them.

/// There are none without the feature `plots`.
#[derive(Default)]
pub struct Pictures {
    /// The name and the bytes of each.
    pub files: Vec<(&'static str, Vec<u8>)>,
    /// For a web page: headings, each with its plots as a title and a URL that holds the plot.
    pub sections: Vec<(&'static str, Vec<(String, String)>)>,
    /// In that form, the plot of its ladder with the base's.
    pub against_base: Option<(String, String)>,
}
