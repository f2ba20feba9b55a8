#include "connectors/files/vocabulary.hpp"

#include "connectors/base/text.hpp"

namespace regroup {

std::string folded(std::string_view text) {
  return replace_all(replace_all(replace_all(lowercase(to_nfc(trim(text))), "’", "'"), "_", " "),
                     "\u00a0", " ");
}

bool is_among(std::string_view text, std::string_view words) {
  return !text.empty() &&
         ("|" + std::string(words) + "|").find("|" + folded(text) + "|") != std::string::npos;
}

const std::string_view jira_key_headings =
    "issue key|work item key|clave de incidencia|clave de la incidencia|clave de actividad|"
    "clé de ticket|clé du ticket|clé de demande|vorgangsschlüssel|chave da item|chave do item|"
    "chave do problema|chave da ocorrência|chave do ticket|chiave ticket|chiave del ticket|"
    "chiave segnalazione|chiave issue|issuecode|issuesleutel|issue-sleutel|klucz zgłoszenia|"
    "ключ проблемы|ключ задачи|ключ запроса|課題キー|问题关键字|事务密钥|事务关键字|議題索引鍵|"
    "이슈 키|klíč požadavku|ärendenyckel|kayıt anahtarı|klucz problemu|ключ заявки|事务键|"
    "问题键|problemnøgle|saksnøkkel";
const std::string_view title_headings =
    "summary|subject|title|short desc|title 1|resumen|asunto|résumé|sujet|zusammenfassung|thema|"
    "resumo|título|riepilogo|oggetto|samenvatting|onderwerp|podsumowanie|temat|тема|резюме|要約|"
    "題名|概要|摘要|主题|요약|souhrn|sammanfattning|özet|заголовок|название|assunto|主旨|제목|"
    "předmět|ämne|konu";
const std::string_view type_headings =
    "issue type|work item type|tracker|work type|tipo de incidencia|tipo de actividad|"
    "type de ticket|type de demande|vorgangstyp|tipo de item|tipo de problema|"
    "tipo de ocorrência|tipo do item|tipo de ticket|tipo ticket|tipo di ticket|"
    "tipo di segnalazione|tipo segnalazione|issuetype|typ zgłoszenia|тип задачи|тип запроса|"
    "тип проблемы|трекер|課題タイプ|トラッカー|问题类型|事务类型|議題類型|跟踪|이슈 유형|"
    "typ požadavku|ärendetyp|kayıt türü|bug type|type|tipo|typ zagadnienia|координатор|追蹤標籤|"
    "유형|fronta|ış tipi|iş tipi|ticket type|тип|typ|类型|種別";
const std::string_view label_headings =
    "labels|tags|etiquetas|étiquettes|stichwörter|categorias|label names|label|теги|тэги|метки|"
    "etykiety|etichette|rótulos|ラベル|标签|레이블";
const std::string_view severity_headings =
    "severity|bug severity|sévérité|auswirkung|schweregrad|severidad|gravidade|серьезность";
const std::string_view status_headings =
    "status|bug status|state|estado|état|statut|stato|situação|статус|ステータス|状态|狀態|상태|"
    "stav|durum|состояние|issue status|issue state";
const std::string_view category_headings =
    "status category|categoría de estado|catégorie d'état|statuskategorie|categoria do status|"
    "categoria de status|categoria stato|categoria di stato|statuscategorie|kategoria statusu|"
    "категория статуса|ステータスカテゴリ|ステータス カテゴリ|状态类别|상태 범주|"
    "status.statuscategory";
const std::string_view created_headings =
    "created|created at (utc)|created at|created date|created on|opened|opendate|creation date|"
    "creada|creado|création|créé|créée|erstellt|angelegt|criado|criada|criado em|creato|creati|"
    "creata|data di creazione|aangemaakt|gemaakt|utworzono|utworzone|создано|создан|"
    "дата создания|作成日|作成済み|创建日期|已创建|创建时间|创建于|已建立|만듦|생성일|생성됨|"
    "vytvořeno|skapad|oluşturuldu|creation ts|creation time|created time|date created|"
    "date submitted|date opened|open date|reported|reported at|date reported|date de soumission|"
    "meldungsdatum|fecha de envío|data de envio|создана|створено|data utworzenia|aangemaakt op|"
    "建立日期|등록|oluşturulma|fecha de creación|date de création|data de criação|erstellt am";
const std::string_view updated_headings =
    "updated|updated at (utc)|updated at|updated on|changed date|changed|changeddate|"
    "actualizada|actualizado|mise à jour|mis-à-jour|mis à jour|aktualisiert|atualizado(a)|"
    "atualizado|aggiornato|aggiornata|bijgewerkt|zaktualizowano|обновлено|обновлен|更新日|"
    "已更新|更新日期|更新时间|更新于|업데이트|업데이트됨|변경일|aktualizováno|uppdaterad|"
    "güncellendi|delta ts|last change time|updated date|updated time|last update|last updated|"
    "last modified|date modified|modified|обновлена|оновлено|alterado em|alterado|"
    "laatst gewijzigd op|data modyfikacji|변경|güncellenme|zuletzt aktualisiert|"
    "última actualización";
const std::string_view closed_headings =
    "resolved|closed at (utc)|closed at|closed date|closed on|closed|resolution date|resuelta|"
    "resuelto|cerrada|résolu|résolue|fermé|erledigt|gelöst|geschlossen am|resolvido|resolvida|"
    "risolto|risolti|risolta|opgelost|rozwiązane|rozwiązano|дата решения|решено|закрыта|解決日|"
    "解決済み|終了日|已解决|解决日期|已解決|해결됨|해결일|vyřešeno|löst|çözüldü|"
    "cf last resolved|last resolved|resolved at|resolved date|resolved time|resolved on|"
    "closed time|close date|date closed|date resolved|completed at|завершенная|завершённая|"
    "завершена|закрито|fechado|concluído|chiuso|gesloten|data zamknięcia|结束日期|結束日期|"
    "완료일|uzavřeno|stängd|kapanış tarihi";
const std::string_view category_changed_headings =
    "status category changed|categoría de estado cambiada|catégorie d'état modifiée|"
    "statuskategorie geändert|categoria do status alterada|categoria de status alterada|"
    "categoria stato modificata|statuscategorie gewijzigd|zmieniono kategorię statusu|"
    "категория статуса изменена|status category change date";
const std::string_view id_headings =
    "id|key|number|#|issue id|issue number|id задачи|ticket|ticket id|defect id";
const std::string_view mantis_headings =
    "date submitted|reproducibility|view status|date de soumission|reproductibilité|"
    "meldungsdatum|reproduzierbar|reproducibilidad|воспроизводимость";
const std::string_view priority_headings =
    "priority|prioridad|priorité|priorität|prioridade|priorità|prioriteit|priorytet|приоритет|"
    "пріоритет|優先度|优先级|優先權|優先順序|우선순위|priorita|prioritet|öncelik";
const std::string_view assignee_headings =
    "assignee|assigned to|assignees|assignee.display name|assignee.login|assignee "
    "username|handler|responsable|persona asignada|asignado a|asignada a|assigné à|personne "
    "assignée|bearbeiter|zugewiesene person|zugewiesen an|responsável|atribuído "
    "para|assegnatario|assegnato a|toegewezen aan|osoba przypisana|przypisany "
    "do|исполнитель|назначена|担当者|经办人|指派给|담당자";
const std::string_view unassigned_words =
    "unassigned|nobody|sin asignar|non assigné|nicht zugewiesen|не назначен|не назначена";
const std::string_view resolution_headings =
    "resolution|state reason|resolución|résolution|lösung|resolução|risoluzione|oplossing|"
    "rozwiązanie|решение|резолюция|解決状況|解决结果|解决方案|해결책|řešení|lösning|çözüm";
const std::string_view pull_request_headings =
    "pull request|pull request.url|is pull request|is pr";

const std::string_view bug_words =
    "bug|defect|error|errores|defecto|fallo|bogue|anomalie|défaut|fehler|erro|defeito|errore|"
    "difetto|segnalazione|fout|błąd|ошибка|баг|дефект|バグ|不具合|缺陷|故障|错误|錯誤|버그|결함|"
    "chyba|bugg|hata|bugs|defects|fault|błąd w programie|usterka|defekt|programmfehler|"
    "softwarefehler|anomalia|anomalía|falha|baco|помилка|臭蟲|程式錯誤|障害|오류|fejl|feil|"
    "virhe|hiba|programfel|lỗi";
const std::string_view done_words =
    "done|closed|verified|rejected|cancelled|canceled|removed|completed|complete|fixed|"
    "duplicate|won't fix|won't do|listo|hecho|finalizada|finalizado|cerrada|cerrado|rechazada|"
    "terminé|terminé(e)|terminée|fermé|fermée|rejeté|fertig|erledigt|geschlossen|abgewiesen|"
    "concluído|itens concluídos|feito|fechado|fechada|completato|completata|fatto|chiuso|chiusa|"
    "gereed|klaar|gesloten|gotowe|zamknięte|готово|выполнено|закрыт|закрыта|закрыто|完了|終了|"
    "クローズ|完成|已完成|已关闭|已關閉|已取消|取消|declined|关闭|완료|닫힘|hotovo|klart|tamam|"
    "wontfix|invalid|obsolete|can't reproduce|cannot reproduce|not a bug|as designed|released|"
    "zamknięty|odrzucony|rejeitado|rejeitada|rifiutato|afgewezen|отклонена|отменено|исправлена|"
    "проверена|дубликат|зачинено|відмовлено|却下|已拒绝|已拒絕|已結束|거절|uzavřený|odmítnutý|"
    "stängd|avslagen|kapatıldı|reddedildi|cancelado|cancelada|annulé";
const std::string_view resolved_words =
    "resolved|resuelta|resuelto|résolu|résolue|gelöst|resolvido|risolto|opgelost|rozwiązane|"
    "решено|решена|решен|解決済み|解決|已解决|已解決|해결됨|resolvida|rozwiązany|вирішено|해결|"
    "vyřešený|löst|çözüldü";
const std::string_view open_words =
    "open|opened|new|reopened|to do|in progress|active|assigned|feedback|por hacer|"
    "tareas por hacer|en curso|abierta|reabierta|a faire|à faire|en cours|ouvert|rouvert|"
    "zu erledigen|aufgaben|in arbeit|offen|neu|erneut geöffnet|a fazer|itens pendentes|"
    "em andamento|aberto|reaberto|da completare|da fare|in corso|aperto|riaperto|te doen|"
    "nog doen|actief|heropend|do zrobienia|w toku|otwarte|к выполнению|в работе|открыт|"
    "переоткрыт|進行中|未着手|再オープン|待办|待辦|进行中|正在進行|處理中|待处理|新建|backlog|"
    "selected for development|正在进行|处理中|重新打开|해야 할 일|진행 중|다시 열림|unconfirmed|"
    "confirmed|needinfo|post|modified|on dev|on qa|acknowledged|submitted|to be discussed|"
    "triage|todo|in review|reopen|re-opened|nouveau|nueva|novo|nova|nuovo|nieuw|nowy|новая|"
    "новий|открыта|зарегистрирована|открыта повторно|新規|新建立|신규|nový|ny|yeni";
const std::string_view wish_words =
    "enhancement|feature|feature request|fonctionnalité|feature-wunsch|funcionalidad|recurso|"
    "нововведение";
const std::string_view unresolved_words =
    "unresolved|open|reopened|sin resolver|non résolu|nicht erledigt|не решен|未解決|未解决";
const std::string_view nothing_words = "null|none|nan|nat|na|n/a|\\n|-|--|---";

}  // namespace regroup
