//! Running a plan.

use super::schema::Plan;
use crate::io::Draft;
use crate::{Error, Grid, ReportOptions, Result, Role};

impl Grid {
    /// Runs a plan and then a `last` step. If either fails, the grid is as it was and no file is written.
    #[doc(hidden)]
    pub fn run_plan<T>(&mut self, plan: &Plan, last: impl FnOnce(&Self, ReportOptions) -> Result<T>) -> Result<T> {
        self.transact(|grid| {
            // Whatever needs no model is checked first, so that a slip does not cost a long run.
            plan.configure(grid)?;
            let systems = plan.add_systems(grid)?;
            let rules = plan.rules(grid, &systems)?;
            let (options, outputs) = (plan.report_options(grid)?, plan.outputs(grid)?);
            plan.load(grid)?;
            if plan.format.is_some() && grid.objects().all(|(_, object)| object.role() != Role::Positive) {
                let why = "there is nothing to paint; name a file, as in [[model]] and file = \"hull.obj\"";
                return Err(plan.source.locate(Some(0..0), Error::Format(why.into())));
            }
            plan.assign(grid)?;
            plan.check_keys(grid)?;
            grid.clear_rules()?;
            grid.compute()?;
            plan.add_tanks(grid)?;
            plan.check_air(grid)?;
            plan.apply_rules(grid, rules)?;
            let drafts = outputs.iter().map(|output| output.draft(grid, &options)).collect::<Result<_>>()?;
            let outcome = last(grid, options)?;
            grid.monitor().check()?;
            Draft::commit_all(drafts).map(|()| outcome)
        })
    }
}

impl Plan {
    fn report_options(&self, grid: &Grid) -> Result<ReportOptions> {
        let source = &self.source;
        let file_name = source.path.as_ref().and_then(|path| Some(path.file_stem()?.to_string_lossy().into_owned()));
        let is_on = |given| source.maybe(given).map(Option::unwrap_or_default);
        let text = |given| source.maybe(given).map(Option::unwrap_or_default);
        let mut options = ReportOptions {
            title: source.maybe(&self.title)?.or(file_name).unwrap_or_default(),
            revision: text(&self.revision)?,
            date: text(&self.date)?,
            currency: text(&self.currency)?,
            bores: is_on(&self.settings.bores)? || is_on(&self.settings.bare_bores)?,
            ..ReportOptions::default()
        };
        self.report.apply(&mut options, grid.unit(), source).map(|()| options)
    }

    /// Refuses a key that no object has, and a model that cannot be annotated.
    fn check_keys(&self, grid: &Grid) -> Result<()> {
        let (source, settings) = (&self.source, &self.settings);
        self.report.group_by.0.iter().try_for_each(|key| source.with(key, |key| grid.paths(key).map(drop)))?;
        settings.blocks.iter().try_for_each(|key| source.with(key, |key| grid.grouped(key).map(drop)))?;
        settings.annotate.iter().try_for_each(|file| source.with(file, |_| grid.check_annotatable()))
    }

    /// Refuses a point that is in no air. The report says what its method cannot give.
    fn check_air(&self, grid: &Grid) -> Result<()> {
        let (source, metres) = (&self.source, grid.unit());
        let checked = |outcome: Result<()>| if let Err(Error::Unsupported(_)) = outcome { Ok(()) } else { outcome };
        let in_air = |point| checked(grid.space_at(point).map(drop));
        self.report.points.0.iter().try_for_each(|given| source.with(given, |point| in_air(point.in_unit(metres))))?;
        let mut leaks = self.report.leaks.0.iter();
        leaks.try_for_each(|given| source.with(given, |ends| ends.in_unit(metres).into_iter().try_for_each(in_air)))
    }
}
