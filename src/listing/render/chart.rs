use super::fanfold::{Fanfold, Part};
pub fn write_charts(_: &Fanfold, _: &[Part], _: &mut dyn std::io::Write) -> std::io::Result<()> {
    Ok(())
}
