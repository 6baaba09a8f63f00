CREATE TABLE audit (what TEXT);
create trigger on_signup after insert on users begin
    insert into audit values (case when new.id = 1 then 'first' else 'later' end);
    update audit set what = case what when 'later' then 'other' else what end;
end;
INSERT INTO audit VALUES ('it''s; migrated') -- The last statement needs no semicolon.
