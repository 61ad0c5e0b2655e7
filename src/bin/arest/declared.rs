//! The command's flags for the options that it shares with job files.

use arest::command::options::{Declared, Options};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

/// The headings whose options only `arest area` has.
const OF_AREA: [&str; 2] = ["Take-off", "Files to write"];

/// A struct of options as flags: all of them, or those that say how a model is read and measured.
#[derive(Debug)]
pub struct Flags<T, const ALL: bool>(pub T);

impl<T: Options, const ALL: bool> Flags<T, ALL> {
    fn declared() -> impl Iterator<Item = (String, &'static Declared<T>)> {
        let own = T::ALL.iter().filter(|own| own.flag != Some("") && (ALL || !OF_AREA.contains(&own.heading)));
        own.map(|own| (own.flag.map_or_else(|| own.name.replace('_', "-"), String::from), own))
    }
}

impl<T: Options, const ALL: bool> Args for Flags<T, ALL> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::declared().map(|(flag, own)| {
            let arg = Arg::new(flag.clone()).long(flag).help(own.help.trim()).help_heading(own.heading);
            let is_text = ["PATTERN", "KEY", "FILE", "TEXT", "LABEL", "N"].contains(&own.form);
            match own.form {
                "" => arg.action(ArgAction::SetTrue),
                form => arg
                    .value_name(form)
                    .action(if own.is_list { ArgAction::Append } else { ArgAction::Set })
                    .allow_hyphen_values(!is_text)
                    .value_parser(|text: &str| (own.set)(&mut T::default(), text).map(|()| text.to_owned())),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Options, const ALL: bool> FromArgMatches for Flags<T, ALL> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(T::default());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (flag, own) in Self::declared() {
            let texts = match own.form {
                "" => Vec::from_iter(matches.get_flag(&flag).then_some("true")),
                _ => matches.get_many::<String>(&flag).into_iter().flatten().map(String::as_str).collect(),
            };
            let set = texts.into_iter().try_for_each(|text| (own.set)(&mut self.0, text));
            set.map_err(|why| clap::Error::raw(clap::error::ErrorKind::InvalidValue, why))?;
        }
        Ok(())
    }
}
