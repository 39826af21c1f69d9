# fill_redmine.rb ISSUES LANGUAGE...: a project of invented issues for each language, in Redmine's own stock words.
path, *languages = ARGV
issues = JSON.parse(File.read(path))
Redmine::DefaultData::Loader.load("en") if Redmine::DefaultData::Loader.no_data?
Setting.login_required = "0"
Setting.rest_api_enabled = "1"
Setting.notified_events = []
Role.anonymous.add_permission!(:view_issues)
author = User.where(admin: true).first

languages.each do |language|
  word = ->(key) { I18n.t("default_#{key}", locale: language) }
  statuses = issues.pluck("stage").uniq.index_with do |stage|
    IssueStatus.find_or_create_by!(name: word.("issue_status_#{stage}")) do |status|
      status.is_closed = %w[closed rejected].include?(stage)
    end
  end
  trackers = issues.pluck("kind").uniq.index_with do |kind|
    Tracker.find_or_create_by!(name: word.("tracker_#{kind}")) { |tracker| tracker.default_status = statuses["new"] }
  end
  project = Project.create!(
    name: "Heron #{language}", identifier: "heron-#{language.downcase}", is_public: true,
    trackers: trackers.values, enabled_module_names: ["issue_tracking"]
  )
  Issue.transaction do
    issues.each do |one|
      status = statuses[one["stage"]]
      issue = Issue.create!(
        project: project, author: author, subject: one["title"], tracker: trackers[one["kind"]],
        priority: IssuePriority.find_or_create_by!(name: word.("priority_#{one['priority']}"))
      )
      issue.update_columns(
        status_id: status.id, created_on: one["created"], updated_on: one["updated"],
        closed_on: status.is_closed ? one["closed"] : nil, done_ratio: status.is_closed ? 100 : 0
      )
    end
  end
end
