-- What the plan aims for, beside the least lateness and the latest starts.
-- One row.
select
    coalesce(greatest(
        (select max(alternatives.preference) from alternatives),
        (select max(job_resources.preference) from job_resources)
    ), 1) > 1 as has_preferences,
    coalesce((select max(summary.objective) from summary) = 'changeover', false) as saves_changeovers
