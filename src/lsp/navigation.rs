//! Go to definition, and find references.

use std::collections::BTreeSet;

use super::protocol::{Location, Range};
use super::symbols::{Cursor, Name, Scope};
use crate::card::Field;

/// The definition that holds in each job, or the file that an `$INCLUDE` card names. A regional
/// symbol that no card defines leads to the card of its region.
pub fn definitions(cursor: &Cursor) -> BTreeSet<Location> {
    let readings = cursor.workspace.readings_of(cursor.source);
    if let Some(file) = readings.iter().find_map(|it| it.included_by(cursor.card)) {
        let (uri, range) = (file.uri.clone(), Range::default());
        return BTreeSet::from([Location { uri, range }]);
    }
    let definition = |scope: Scope| {
        let name = name_under(cursor, &scope)?;
        let card = (scope.definition(name)).or_else(|| scope.region_card(name.symbol))?;
        scope.locate(card, Field::Name)
    };
    cursor.scopes().filter_map(definition).collect()
}

pub fn references(cursor: &Cursor, with_definitions: bool) -> BTreeSet<Location> {
    let mut locations = BTreeSet::new();
    for scope in cursor.scopes() {
        let name = name_under(cursor, &scope);
        for mention in scope.mentions() {
            if Some(mention.name) == name && (with_definitions || mention.field != Field::Name) {
                locations.extend(scope.locate(mention.card, mention.field));
            }
        }
    }
    locations
}

/// An editor takes `10A1` for one word, and so may leave the cursor on its P.
fn name_under(cursor: &Cursor, scope: &Scope) -> Option<Name> {
    match cursor.field()? {
        Field::P | Field::Q => cursor.name(scope, Field::Symb),
        Field::Sign => cursor.name(scope, Field::Name),
        field => cursor.name(scope, field),
    }
}
