//! Feeds a trace and a profile from the events of one pass.

use super::event::Event;
use super::profile_counts::Counter;
use super::trace_log::Logger;
use crate::options::Options;
use crate::runtime::states::grammar_list::GrammarList;

pub(crate) struct Observer<'input> {
    logger: Option<Logger<'input>>,
    counter: Option<Counter>,
}

impl<'input> Observer<'input> {
    pub(crate) fn new(options: &Options, text: Option<&'input str>) -> Option<Self> {
        let logger = options.trace.clone().map(|trace| Logger::new(trace, text));
        let counter = options.profile.clone().map(Counter::new);
        (logger.is_some() || counter.is_some()).then_some(Observer { logger, counter })
    }

    #[cold]
    pub(crate) fn tell(&mut self, event: Event, grammars: &impl GrammarList) {
        if let Some(counter) = &mut self.counter {
            counter.count(event);
        }
        if let Some(logger) = &mut self.logger {
            logger.log(event, grammars);
        }
    }
}
