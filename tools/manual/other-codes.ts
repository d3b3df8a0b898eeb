/** The warnings that come from no reader's table of rules. A test finds any that is missing. */
export const OTHER_CODES = {
  'Any sheet or study': {
    'decimal-mark': 'A point or a comma in a number could be a decimal mark or mark thousands.',
    'hidden-rows': 'A workbook has hidden rows, and they are read.',
    'unread-sheet': 'A workbook has another sheet, which is not read.',
    'needs-unit': 'A header states a unit, and the entry does not.',
    'repeated-part': 'A parts list names a component twice.',
    'more-warnings': 'A parts list has more warnings than are shown.',
    'unused-entry':
      'The chain file has an entry for a type that the design lacks, or "independent" for a run that sends a table.',
    'layers-cheaper': 'A run in layers would send less than half as much as the table.',
    'independent-cheaper':
      'A run in layers would send less than half as much if some types were "independent".',
    'idle-service': 'A service has no effect on its parts.',
    'average-adds-times': 'An average adds times, which show the test schedules to manufacturers.'
  },
  'A component': {
    'fit-rejected': 'The data reject the distribution that is fitted to them.',
    'test-exposed': 'With no smoothing, the curve shows when each unit failed.',
    'unseen-start': 'Too few units were observed from new, so early failures may be missed.',
    'unobserved-ages': 'There are ages at which hardly any unit was under observation.',
    'past-end-of-test': 'Some of the times are past the end of the test.',
    'failed-at-start': 'A part has some chance of having failed at time 0, or has always failed.'
  },
  'A result': {
    'past-the-data': 'There is no estimate at some times, which are past the end of a test.',
    extrapolated: 'At some times a fit is used past the end of its test.',
    'unsettled-warnings': 'The owner of a type has warnings about its data.',
    'unknown-reach': 'A party has the first release, so the ends of the tests were not stated.',
    'no-locks': 'A party has the first release, so manufacturers were less well protected.',
    'late-rounds':
      'Some rounds of a run in layers left late, which can hint at the order of the layers.',
    'no-average': 'The data do not reach far enough for the average.',
    'test-renews-wear': 'A proof test is taken to renew a part that may wear out.',
    'prior-decides':
      'The data say too little, so what the method assumes decides much of the curve.',
    'prior-lowers-curve':
      'The non-parametric method imagines a failure, so the curve starts below 1.',
    'taken-as-independent':
      'Parts that share the uncertainty of one test are taken as independent.',
    'uninformative-bound': 'The lower bound is 0 throughout, or only repeats the estimate.',
    'taken-as-certain': 'Data sheets, curves and own parts bring no uncertainty to the bound.',
    'common-cause-inaccurate': 'Parts fail too often for the models of common causes.',
    'low-precision': 'The error bound hides a small probability of failure.'
  }
}
